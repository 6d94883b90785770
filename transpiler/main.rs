use sprite_cc::driver;

#[global_allocator]
static ALLOCATOR: driver::Allocator = driver::Allocator;

fn main() -> std::process::ExitCode {
    driver::main()
}
