% The directives of `format`, its columns and its errors.
:- initialization(main).

main :-
    forall(case(Template, Arguments),
           ( catch(format(Template, Arguments), error(Error, _), format(" ~q", [Error])), writeln('.') )),
    format(string(String), "~a", [x]), with_output_to(string(Other), write(y)), sformat(Third, "~w", [z]),
    print([String, Other, Third]), nl,
    swritef(Written, "%w|%5r|%5c|%p\\t%r", [a, b, c, 'D', -, 3]), print(Written), nl.

case("~d ~2d ~D ~I ~2I ~:d", [1+2, 314, 1234567, 1234567, 12345, 1000]).
case("~2f ~0f ~20f ~2f ~1f", [1r3, 5r2, 2r3, 100000000000000000001, inf]).
case("~e ~3e ~0e ~g", [1r3, 12345678901234567890123, 95, 1.5]).
case("~r ~16r ~36R ~3c ~*c~i", [8, 255, 35, 0'x, 2, 0'y, skipped]).
case("~s ~s ~a ~W", ["string", [0'c], "string", 'A'+1, [quoted(true)]]).
case("abcdef~3|gh~t~3+i~t~15|j", []).
case("~ta~ta~ta~ta~t~11|", []).
case("~`-t~w~`+t~8|~t~w~4+", [x, y]).
case("before~z", []).
case("before~w", []).
case("before", [extra]).
case("~a", [f(x)]).
case("~d", [1.5]).
case("~37r", [1]).
case("~*c", [-1, 0'a]).

% flags: --dialect swi
% stdout: 3 3.14 1,234,567 1_234_567 1_23_45 1000.
% stdout: 0.33 3 0.66666666666666666667 100000000000000000001.00 inf.
% stdout: 3.333333e-01 1.235e+22 1e+02 1.5.
% stdout: 10 ff Z xxx yy.
% stdout: string c string 'A'+1.
% stdout: abcdefgh i        j.
% stdout:  a a  a  a .
% stdout: ---x++++   y.
% stdout: before existence_error(format_character,z).
% stdout: before format('not enough arguments').
% stdout: before format('too many arguments').
% stdout:  format_argument_type(a,f(x)).
% stdout:  format_argument_type(d,1.5).
% stdout:  domain_error(radix,37).
% stdout:  format('no or negative integer for `*\' argument').
% stdout: ["x","y","z"]
% stdout: "a|    b|  c  |'D'\t---"
