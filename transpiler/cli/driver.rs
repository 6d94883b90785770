//! What the commands share: the options, and what they configure.

use std::sync::Arc;

use sprite_check::warn::Wanted;
use sprite_host::Host;
use sprite_project::Session;
use sprite_source::Diagnostic;
use sprite_toolchain::{Clang, Level, Product};

use crate::embedded;
use crate::options::Options;
use crate::terminal::Terminal;

pub struct Driver {
    options: Options,
    pub terminal: Arc<Terminal>,
    /// Its configuration always follows from the options.
    pub session: Session,
}

fn project_config(options: &Options) -> sprite_project::Config {
    // These need the checker's types, and one program must have one order of dictionaries.
    let needs_checker =
        options.eval.is_some() || options.repl || options.test || options.check || options.library;
    sprite_project::Config {
        library: embedded::sources(),
        include: options.include.clone(),
        macros: options.macros(),
        uses_packages: !options.nocypm,
        warnings: if options.warnings {
            Wanted::All
        } else {
            Wanted::Surprises
        },
        front_end: std::env::var_os("CURRY_FRONTEND").filter(|it| !it.is_empty() && !needs_checker),
    }
}

impl Driver {
    pub fn new(options: Options) -> Driver {
        let terminal = Arc::new(Terminal::new(options.verbose));
        terminal.set_quiet(options.quiet);
        let session = Session {
            config: project_config(&options),
            host: Host::new(terminal.clone()),
        };
        Driver {
            options,
            terminal,
            session,
        }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn change_options<T>(&mut self, change: impl FnOnce(&mut Options) -> T) -> T {
        let result = change(&mut self.options);
        self.session.config = project_config(&self.options);
        result
    }

    pub fn clang(&self, level: Level, product: Product) -> Result<Clang<'_>, Diagnostic> {
        let options = &self.options;
        let config = sprite_toolchain::Config {
            compiler: options.cc.clone(),
            target: options.target(),
            level,
            cflags: options.cflags(),
            ldflags: options.ldflags(),
            product,
            reports_warnings: options.warnings,
            runtime: &embedded::RUNTIME,
        };
        Clang::find(&self.session.host, config)
    }
}
