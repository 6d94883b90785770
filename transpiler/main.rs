fn main() -> std::process::ExitCode {
    sprite_cc::driver::main()
}
