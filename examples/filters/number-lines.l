/* A line, which at the end of the input may lack its newline. */
%%
.*\n|.+   return LINE;
