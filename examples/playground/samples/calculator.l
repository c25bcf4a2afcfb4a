/* Edit the rules, and watch the tokens and the automaton follow.
   Try moving the rule for "let" below the one for names. */
%option unicode

digits  [0-9]+

%%
[ \t\r\n]+              ;
"//".*                  ;
"let"                   return LET;
[a-z_]+                 return NAME;
{digits}("."{digits})?  return NUMBER;
[-+*/=()]|"**"          return OPERATOR;
