flight(oslo, riga, south, 190).
flight(oslo, bern, north, 60).
flight(oslo, wien, north, 40).
flight(oslo, faro, south, 130).
flight(riga, oslo, south, 120).
flight(riga, bern, north, 70).
flight(riga, wien, south, 100).
flight(riga, nice, north, 120).
flight(kyiv, riga, south, 150).
flight(kyiv, rome, north, 140).
flight(kyiv, bern, coast, 160).
flight(kyiv, wien, coast, 110).
flight(rome, kyiv, north, 130).
flight(rome, bern, north, 130).
flight(rome, cork, coast, 130).
flight(rome, graz, coast, 100).
flight(bern, kyiv, south, 180).
flight(bern, wien, north, 110).
flight(bern, nice, south, 120).
flight(bern, graz, north, 60).
flight(wien, oslo, coast, 190).
flight(wien, kyiv, coast, 140).
flight(wien, faro, north, 100).
flight(wien, cork, north, 170).
flight(faro, riga, south, 170).
flight(faro, kyiv, coast, 140).
flight(faro, rome, coast, 100).
flight(faro, cork, south, 70).
flight(nice, oslo, coast, 110).
flight(nice, kyiv, north, 140).
flight(nice, rome, north, 130).
flight(nice, bern, south, 40).
flight(cork, oslo, south, 140).
flight(cork, wien, north, 140).
flight(cork, nice, south, 140).
flight(cork, graz, north, 170).
flight(graz, riga, south, 130).
flight(graz, bern, north, 120).
flight(graz, nice, south, 90).
flight(graz, cork, south, 40).
trip(0, To, To, _, _, []) :- !.
trip(Legs, From, To, Previous, Budget, [Next|Rest]) :-
  Legs > 0, flight(From, Next, Airline, Fare), Airline \== Previous, Fare =< Budget,
  Fewer is Legs - 1, Left is Budget - Fare, trip(Fewer, Next, To, Airline, Left, Rest).
round_trip(Budget) :- flight(Home, First, Airline, Fare), Left is Budget - Fare, trip(13, First, Home, Airline, Left, _).
main :- findall(x, round_trip(1300), All), length(All, N), write(N), nl.
:- initialization((main, halt)).
