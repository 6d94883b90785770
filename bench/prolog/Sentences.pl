determiner(the, _).
determiner(a, singular).
noun(dog, singular).
noun(dogs, plural).
noun(park, singular).
noun(parks, plural).
verb(sees, singular).
verb(see, plural).
preposition(in).
preposition(with).
sentence(node(A,B)) --> noun_phrase(N, A), verb_phrase(N, B).
noun_phrase(N, T) --> [W], {determiner(W, N)}, nominal(N, A), modifiers(node(leaf(W),A), T).
nominal(N, leaf(W)) --> [W], {noun(W, N)}.
nominal(N, node(leaf(old),A)) --> [old], nominal(N, A).
verb_phrase(N, T) --> [W], {verb(W, N)}, noun_phrase(_, A), modifiers(node(leaf(W),A), T).
modifiers(T, T) --> [].
modifiers(Sofar, T) --> [W], {preposition(W)}, noun_phrase(_, A), modifiers(node(Sofar,node(leaf(W),A)), T).
phrases(0, []) :- !.
phrases(N, [in,the,old,parks,with,a,dog|Ws]) :- M is N - 1, phrases(M, Ws).
main :- phrases(6, Ws), findall(x, sentence(_, [the,dogs,see,a,dog|Ws], []), All), length(All, N), write(N), nl.
:- initialization((main, halt)).
