/* TINY, the teaching language of Kenneth Louden's "Compiler Construction". */

%option unicode

digit       [0-9]
letter      \p{L}
number      {digit}+
identifier  {letter}+

%%

"if"            return IF;
"then"          return THEN;
"else"          return ELSE;
"end"           return END;
"repeat"        return REPEAT;
"until"         return UNTIL;
"read"          return READ;
"write"         return WRITE;

":="            return ASSIGN;
[-+*/=<();]     return yytext[0];

{number}        return NUM;
{identifier}    return ID;

"{"[^}]*"}"     /* a comment; they do not nest */
[ \t\r\n]+      /* white space */
