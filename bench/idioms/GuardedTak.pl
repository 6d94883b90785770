tak(X, Y, Z, Z) :- X =< Y.
tak(X, Y, Z, A) :- X > Y, X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
  tak(X1, Y, Z, A1), tak(Y1, Z, X, A2), tak(Z1, X, Y, A3), tak(A1, A2, A3, A).
main :- ( between(1, 100, I), X is I + 18, Y is I + 12, Z is I + 6, tak(X, Y, Z, A), A mod 10 =:= 0, write(I), nl, fail ; true ).
:- initialization((main, halt)).
