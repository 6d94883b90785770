//! Calls a Curry solver that the crate's `build.rs` has linked in.

fn main() -> Result<(), String> {
    for payment in change::pay(12, &[10, 5, 2]) {
        let stacks = payment?.into_iter();
        let stacks = Vec::from_iter(stacks.map(|it| format!("{} x {}", it.count, it.coin)));
        println!("12 = {}", stacks.join(" + "));
    }

    // Only as much is searched as is taken.
    let some = change::pay(1000, &[100, 50, 20, 10, 5, 2, 1]).take(3);
    println!("{} of the many ways to pay 1000", some.flatten().count());

    // An error of Curry's ends its search, and nothing else.
    if let Some(Err(message)) = change::pay(1, &[0]).next() {
        println!("refused: {message}");
    }
    Ok(())
}
