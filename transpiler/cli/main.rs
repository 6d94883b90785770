#[global_allocator]
static ALLOCATOR: sprite_cc::Allocator = sprite_cc::Allocator;

fn main() -> std::process::ExitCode {
    sprite_cc::main()
}
