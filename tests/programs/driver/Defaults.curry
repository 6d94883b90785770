-- A goal that is overloaded takes a default type.

-- goal: whole
whole = 2 ^ 5 `div` 3

-- goal: fraction
fraction = 1 / 4

-- goal: action
action = return 'a'
