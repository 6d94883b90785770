//! Generates the parsers. lalrpop skips a grammar whose output is up to date.

fn main() {
    lalrpop::Configuration::new()
        .set_in_dir("read")
        .emit_rerun_directives(true)
        .process()
        .expect("the grammars are valid");
}
