jobs([[(0, 5), (1, 8), (2, 3), (3, 7)],
      [(1, 6), (3, 4), (0, 9), (2, 5)],
      [(2, 7), (0, 3), (3, 8), (1, 4)],
      [(3, 6), (2, 9), (1, 2), (0, 6)],
      [(0, 4), (2, 6), (1, 7), (3, 3)],
      [(1, 5), (0, 7), (3, 2), (2, 8)]]).
in_turn([], End, End, []).
in_turn([(Machine, Time) | Later], Start, End, [task(Machine, Time, Start) | Tasks]) :-
  within([Start], 0, 100), in_turn(Later, Next, End, Tasks), Start + Time #=< Next.
tasks([], _, []).
tasks([Job | Jobs], End, All) :- in_turn(Job, _, End, Own), tasks(Jobs, End, Others), append(Own, Others, All).
rivals([], []).
rivals([Task | Later], Flags) :- apart(Later, Task, Flags, Others), rivals(Later, Others).
apart([], _, Flags, Flags).
apart([task(M, U, B) | Later], task(M, T, A), [F | Flags], Rest) :- !,
  within([F], 0, 1), A + T #=< B + 200 * F, B + U + 200 * F #=< A + 200, apart(Later, task(M, T, A), Flags, Rest).
apart([_ | Later], Task, Flags, Rest) :- apart(Later, Task, Flags, Rest).
start(task(_, _, Start), Start).
answer(End) :-
  jobs(Jobs), within([End], 0, 100), tasks(Jobs, End, Tasks), rivals(Tasks, Flags), maplist(start, Tasks, Starts),
  append(Starts, [End], Times), append(Flags, Times, All), cheapest(All, End).
