plug(here, T, T).
plug(left(P, X, R), T, node(L, X, R)) :- plug(P, T, L).
plug(right(L, X, P), T, node(L, X, R)) :- plug(P, T, R).
rotate(Old, New) :- plug(P, node(node(A, X, B), Y, C), Old), plug(P, node(A, X, node(B, Y, C)), New).
balanced(Low, High, leaf) :- Low > High, !.
balanced(Low, High, node(L, M, R)) :- M is (Low + High) // 2, A is M - 1, B is M + 1, balanced(Low, A, L), balanced(B, High, R).
right_sum(leaf, 0).
right_sum(node(_, X, R), S) :- right_sum(R, T), S is X + T.
main :- ( between(50, 70, N), balanced(1, N, A), rotate(A, B), rotate(B, C), rotate(C, D), right_sum(D, S), S mod 97 =:= 0,
  write(N), nl, fail ; true ).
:- initialization((main, halt)).
