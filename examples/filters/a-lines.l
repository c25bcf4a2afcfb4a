/* The lines that begin or end with an a. Of equally long matches, the first rule's wins. */
%%
a.*\n?        |
.*a(\r?\n)?   ECHO;
.*\n|.+       /* any other line */
