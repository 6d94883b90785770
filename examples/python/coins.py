import sprite_cc

solver = sprite_cc.compile("""
    pay :: Int -> [Int] -> [Int]  -- any way to pay an amount with these coins
    pay 0 _ = []
    pay due (_ ++ coin : rest) | due >= coin = coin : pay (due - coin) (coin : rest)
""")

for coins in solver.pay(10, [5, 3, 2]):  # each is found only when the loop asks for it
    print(coins)
