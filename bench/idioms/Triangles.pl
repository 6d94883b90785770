triangle(Limit, A, B, C) :- between(1, Limit, A), between(A, Limit, B), between(B, Limit, C), A * A + B * B =:= C * C.
main :- ( triangle(380, A, B, C), S is A + B + C, write(S), nl, fail ; true ).
:- initialization((main, halt)).
