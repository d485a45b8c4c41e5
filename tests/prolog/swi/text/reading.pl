% Each text is read, and written back.
:- op(200, xf, done), op(700, xfx, 'is a').
:- initialization(main).

main :-
    forall(row(Texts), ( forall(member(Text, Texts), show(Text)), writeln('.') )),
    X = `ab`, Y = "two
lines", Z = 'a\c
        b', writeq(X-Y-Z), nl,
    term_string(Codes, "\"a\" - `b`", [double_quotes(codes), back_quotes(string)]), writeq(Codes), nl,
    term_string(Empty, " % nothing"), writeq(Empty), nl,
    open_string("f('a. \n b. '). /* c. /* d. */ e. */ g h. i. ", In),
    read(In, First), catch(read(In, _), error(Error, _), true), read(In, Last), writeq([First, Error, Last]), nl.

show(Text) :-
    catch(( term_string(Term, Text), format("~q  ", [Term]) ), error(syntax_error(_), _), write('no  ')).

row(["0'a", "0''", "0'''", "0'\\e", "0' ", "16'ff", "36'Z", "0xf_f", "1_000 000", "0xg"]).
row(["1e3", "1E-5", "1.0Inf", "-1.0Inf", "1.5NaN", "2r6", "-4r2", "1r0", "1.0e15", "1234567890123456.5"]).
row(["'\\e\\s\\0\\'", "'\\u00e9\\x41'", "\"a\"\"b'\"", "`a`", "'\\z'", "'\\u12'", "'a\tb'"]).
row(["f()", "[]", "'[]'", "'[|]'(a,b)", "'{}'(a)", "{}(a,b)", "[](a)"]).
row(["- 1", "-(1)", "-(-(1))", "1 -1", "a- -1", "-(1)^2", "-1^2", "-(a*b)", "- {a}", "+ 1"]).
row(["f(a:-b,c)", "[a->b;c|d:-e]", "f(a|b)", "[a|b|c]", "f(dynamic a,b)", "a=b=c"]).
row(["- = -", "* * *", "[-|-]", "a= \\+", "\\+ (a,b)", "\\+(a,b)", "- ; a", "a '=' b", "a 'is a' b"]).
row(["a mod(b+c)", "(a+b)mod c", "f(x)is[y]", "# = a", "a done", "(a+b)done", "$a", "a=>b", "a:=b"]).

% flags: --dialect swi
% stdout: 97  39  39  27  32  255  35  255  1000000  no  .
% stdout: 1000.0  1.0e-5  1.0Inf  -1.0Inf  1.5NaN  1r3  -2  no  1.0e+15  1234567890123456.5  .
% stdout: '\x1B\ \x0\'  éA  "a\"b'"  [97]  no  no  'a\tb'  .
% stdout: f()  []  '[]'  [a|b]  {a}  {}(a,b)  [](a)  .
% stdout: - 1  - 1  - - 1  1-1  a- -1  (- 1)^2  -1^2  - (a*b)  - {a}  +1  .
% stdout: f((a:-b),c)  [(a->b;c)|(d:-e)]  f((a|b))  no  f((dynamic a),b)  no  .
% stdout: (-)=(-)  (*)*(*)  [-|-]  a=(\+)  \+ (a,b)  \+(a,b)  (-);a  no  a'is a'b  .
% stdout: a mod (b+c)  (a+b)mod c  f(x)is[y]  # = a  a done  (a+b)done  $a  a=>b  a:=b  .
% stdout: [97,98]-"two\nlines"-ab
% stdout: [97]-"b"
% stdout: end_of_file
% stdout: [f('a. \n b. '),syntax_error(operator_expected),i]
