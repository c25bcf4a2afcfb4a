/* JSON. Change a rule, and the scanner is compiled again. */
%option unicode

digits    [0-9]+
integer   0|[1-9][0-9]*
escape    \\(["\\/bfnrt]|u[0-9A-Fa-f]{4})

%%
[ \t\r\n]+                      ;
[{}\[\]:,]                      return yytext[0];
true|false|null                 return CONSTANT;
\"([^"\\\0-\37]|{escape})*\"    return STRING;
-?{integer}(\.{digits})?([eE][+-]?{digits})?  return NUMBER;
