/* Decimal numbers, and the text between them. */
%%
[0-9]+    return NUMBER;
[^0-9]+   ECHO;
