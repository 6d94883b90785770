//! What every fuzz target asks of an input: a message or a program, and never a panic.

pub mod generate;
mod invariants;

use sprite_backend::compile::Options;
use sprite_backend::compile::to_c;
use sprite_source::Diagnostic;
use sprite_backend::link::Files;
use sprite_backend::link::Format;
use sprite_backend::link::Input;
use sprite_backend::link::Lookup;
use sprite_backend::link::Modules;
use sprite_formats::read;
use sprite_project::curry::CurryModule;
use sprite_source::Source;

struct NoFiles;

impl Files for NoFiles {
    fn module(&mut self, _name: &str) -> Result<Lookup<Input>, Diagnostic> {
        Ok(Lookup::Missing(Vec::new()))
    }

    fn c_file(&mut self, _module: &str) -> Result<Lookup<Source>, Diagnostic> {
        Ok(Lookup::Missing(Vec::new()))
    }
}

pub fn compile(bytes: &[u8], format: Format) {
    if let Err(error) = run_stages(bytes, format) {
        assert!(error.location.is_some(), "no place is given: {error}");
        assert!(error.render(false).starts_with("error: "));
    }
}

/// What links must keep the invariants of the back end.
pub fn compile_curry(bytes: &[u8]) {
    match check(bytes) {
        Err(error) => assert!(error.render(false).starts_with("error: ")),
        Ok(input) => {
            let modules = Modules::load(input, sprite_cc::embedded::library(), &mut NoFiles);
            let Ok(modules) = modules else { return };
            if let Ok(program) = modules.link("main", &mut NoFiles) {
                invariants::assert_hold(&program);
            }
        }
    }
}

fn check(bytes: &[u8]) -> Result<Input, Diagnostic> {
    let source = Source::from_bytes("M.curry", bytes)?;
    let module = CurryModule::of_file("M.curry".as_ref(), source, &Default::default())?;
    let checked = sprite_cc::embedded::sources().check(&module, &[], &Default::default())?;
    std::hint::black_box(checked.warnings(sprite_check::warn::Wanted::All, &|_, _| Vec::new()));
    checked.input()
}

fn run_stages(bytes: &[u8], format: Format) -> Result<(), Diagnostic> {
    let root = Input::compiled(Source::from_bytes("input", bytes)?, format);
    let modules = Modules::load(root, sprite_cc::embedded::library(), &mut NoFiles)?;
    std::hint::black_box((modules.dump_flatcurry(), modules.dump_icurry()));
    if let Ok(written) = modules.write() {
        read::icurry(&Source::new("written", written)).expect("what is written can be read");
    }
    let program = modules.link("main", &mut NoFiles)?;
    invariants::assert_hold(&program);
    for is_quick in [false, true] {
        to_c(&program, &Options { is_quick, observation: None }).expect("a small program passes no limit");
    }
    Ok(())
}
