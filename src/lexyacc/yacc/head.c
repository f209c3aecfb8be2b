/* What a Yacc file's actions can use. It comes after the file's own declarations. */
#include <stdlib.h>
#include <limits.h>

#ifndef YYMAXDEPTH
#define YYMAXDEPTH 10000
#endif

/* The driver. */
int yy_parser_begin(int, void *, void *, void *, int *, int *, int *, char **, int), yy_parser_next(int);
void yy_parser_locate(int, void *, void *, void *, int *), yy_parser_jump(int, int);

#define YYACCEPT goto yy_accept
#define YYABORT goto yy_abort
#define YYERROR goto yy_raise_error
#define YYNOMEM goto yy_no_memory
#define YYRECOVERING() (yyerrstatus != 0)
#define yyerrok (yyerrstatus = 0)
#define yyclearin (yychar = -2)

#define YYRHSLOC(yyall, yyn) ((yyall)[yyn])
#ifndef YYLLOC_DEFAULT
#define YYLLOC_DEFAULT(yyown, yyall, yyn) do { \
    (yyown).first_line = (yyn) ? (yyall)[1].first_line : (yyall)[0].last_line; \
    (yyown).first_column = (yyn) ? (yyall)[1].first_column : (yyall)[0].last_column; \
    (yyown).last_line = (yyall)[yyn].last_line; \
    (yyown).last_column = (yyall)[yyn].last_column; \
} while (0)
#endif
