%x QUOTED
%%
if              return IF;
[a-z]+          return WORD;
[0-9]+          return NUMBER;
[ \n]+          ;
\"              { BEGIN(QUOTED); return OPEN; }
<QUOTED>[^"]+   return TEXT;
<QUOTED>\"      { BEGIN(INITIAL); return CLOSE; }
.               return OTHER;
