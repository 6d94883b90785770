containing(E, E).
containing(add(A, _), E) :- containing(A, E).
containing(add(_, B), E) :- containing(B, E).
containing(mul(A, _), E) :- containing(A, E).
containing(mul(_, B), E) :- containing(B, E).
same_as(add(lit(0), E), E).
same_as(add(E, lit(0)), E).
same_as(mul(lit(1), E), E).
same_as(mul(E, lit(1)), E).
padded(E, N) :- containing(E, S), same_as(S, var(N)).
grow(0, S, E) :- !, ( S mod 2 =:= 0 -> K is S mod 7, E = lit(K) ; E = var(S) ).
grow(D, S, E) :- C is D - 1, L is (S * 75 + 74) mod 65537, R is (S * 171 + 74) mod 65537,
  ( S mod 3 =:= 0 -> E = mul(A, B) ; E = add(A, B) ), grow(C, L, A), grow(C, R, B).
main :- ( between(1, 1000, I), grow(9, I, E), padded(E, N), N mod 1000 =:= 1, write(N), nl, fail ; true ).
:- initialization((main, halt)).
