/* Strings hold code that holds strings. */
%option unicode stack
%x TEXT

%%
[ \t\r\n]+          ;
#.*                 ;
let                 return KEYWORD;
\p{L}[\p{L}0-9]*    return NAME;
[0-9]+              return NUMBER;
[-+*/=(),]          return OPERATOR;
\"                  { yy_push_state(TEXT); return QUOTE; }
"}"                 { yy_pop_state(); return BRACE; }

<TEXT>[^"{]+        return CHARS;
<TEXT>"{"           { yy_push_state(INITIAL); return BRACE; }
<TEXT>\"            { yy_pop_state(); return QUOTE; }
