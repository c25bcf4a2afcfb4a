/* Edit a rule: the tokens and the DFA follow.
   Try moving "let" below the rule for names. */
%option unicode

digits  [0-9]+

%%
[ \t\r\n]+              ;
"#".*                   ;
"let"                   return LET;
[a-z_]+                 return NAME;
{digits}("."{digits})?  return NUMBER;
[-+*/=()]|"**"          return OPERATOR;
