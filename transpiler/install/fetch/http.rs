//! One download over HTTP or HTTPS.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::{env, thread};

use sprite_host::files;
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::{Agent, Error, Proxy};

use super::Failure::{self, Lasting, Passing};
use super::archive::{MOST_BYTES, too_large};

const MOST_REDIRECTS: u32 = 10;

/// `progress` is told the bytes so far.
pub fn download(url: &str, mut file: File, progress: &dyn Fn(u64)) -> Result<(), Failure> {
    let (agent, url, patience) = (agent(url)?, url.to_owned(), super::patience());
    // Ureq can bound the time of a whole body, but not a silence within it. So a thread reads, and is left
    // behind if it stalls.
    let (sender, pieces) = mpsc::sync_channel(16);
    thread::Builder::new().spawn(move || {
        let outcome = read(&agent, &url, &sender);
        let _ = sender.send(outcome.map(|()| Vec::new()));
    })?;
    let mut total = 0;
    loop {
        let piece = match pieces.recv_timeout(patience) {
            Ok(piece) => piece.map_err(explain)?,
            Err(RecvTimeoutError::Timeout) => {
                return Err(Passing(format!("timed out after {patience:?} of silence")));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Lasting("the download has broken off".into()));
            }
        };
        total += piece.len() as u64;
        match piece.len() {
            0 => return Ok(()),
            _ if total > MOST_BYTES => return Err(too_large()),
            _ => file.write_all(&piece)?,
        }
        progress(total);
    }
}

fn read(
    agent: &Agent,
    url: &str,
    pieces: &SyncSender<Result<Vec<u8>, Error>>,
) -> Result<(), Error> {
    let mut body = agent.get(url).call()?.into_body().into_reader();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = body.read(&mut buffer)?;
        if length == 0 || pieces.send(Ok(buffer[..length].into())).is_err() {
            return Ok(());
        }
    }
}

fn agent(url: &str) -> Result<Agent, Failure> {
    let scheme = url.split_once("://").map(|it| it.0.to_ascii_lowercase());
    let Some(scheme @ ("http" | "https")) = scheme.as_deref() else {
        return Err(Lasting(
            "only `https:`, `http:` and `file:` URLs can be read".into(),
        ));
    };
    #[allow(deprecated, reason = "it lacks only post-quantum key exchange")]
    let algorithms = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(algorithms.into())
        .root_certs(trusted()?);
    let config = Agent::config_builder()
        .user_agent(concat!("sprite-cc/", env!("CARGO_PKG_VERSION")))
        .max_redirects(MOST_REDIRECTS)
        .https_only(scheme == "https")
        .proxy(proxy(scheme)?)
        .tls_config(tls.build());
    Ok(config.build().into())
}

/// Mozilla's authorities, unless `SSL_CERT_FILE` has others.
fn trusted() -> Result<RootCerts, Failure> {
    let Some(path) = env::var_os("SSL_CERT_FILE").filter(|it| !it.is_empty()) else {
        return Ok(RootCerts::WebPki);
    };
    let text = fs::read(path)
        .map_err(|it| Lasting(format!("cannot read SSL_CERT_FILE: {}", files::cause(&it))))?;
    let certificates = ureq::tls::parse_pem(&text).filter_map(|item| match item {
        Ok(PemItem::Certificate(it)) => Some(it),
        _ => None,
    });
    Ok(certificates.into())
}

/// As curl chooses it: by the URL's scheme, and the names in small letters first.
fn proxy(scheme: &str) -> Result<Option<Proxy>, Failure> {
    let variable = |name: &str| {
        [name.to_owned(), name.to_uppercase()]
            .into_iter()
            .find_map(|it| env::var(it).ok().filter(|it| !it.is_empty()))
    };
    let Some(address) = variable(&format!("{scheme}_proxy")).or_else(|| variable("all_proxy"))
    else {
        return Ok(None);
    };
    let refuse = |_| {
        Lasting(format!(
            "`{}` is no address of a proxy",
            super::shown(&address)
        ))
    };
    let named = Proxy::new(&address).map_err(refuse)?;
    let mut builder = Proxy::builder(named.protocol())
        .host(named.host())
        .port(named.port())
        .resolve_target(named.resolve_target());
    builder = named
        .username()
        .into_iter()
        .fold(builder, |all, it| all.username(it));
    builder = named
        .password()
        .into_iter()
        .fold(builder, |all, it| all.password(it));
    let exceptions = variable("no_proxy").unwrap_or_default();
    for host in exceptions
        .split(',')
        .map(str::trim)
        .filter(|it| !it.is_empty())
    {
        // A name stands for those below it too.
        let bare = host.trim_start_matches('.');
        builder = builder.no_proxy(bare).no_proxy(&format!(".{bare}"));
    }
    builder.build().map(Some).map_err(refuse)
}

fn explain(error: Error) -> Failure {
    match error {
        Error::StatusCode(status @ (404 | 410)) => {
            Lasting(format!("the server does not have it ({status})"))
        }
        Error::StatusCode(status @ (408 | 429 | 500..)) => {
            Passing(format!("the server has failed ({status})"))
        }
        Error::StatusCode(status) => Lasting(format!("the server refuses it ({status})")),
        Error::TooManyRedirects => {
            Lasting(format!("it is redirected more than {MOST_REDIRECTS} times"))
        }
        Error::RequireHttpsOnly(to) => Lasting(format!(
            "it is redirected to {}, which is not secure",
            super::shown(&to)
        )),
        Error::HostNotFound => Lasting("there is no such host, or no network".into()),
        Error::Io(error) => match error.kind() {
            io::ErrorKind::UnexpectedEof => Passing("the download was cut short".into()),
            // Rustls reports a certificate that it does not trust so.
            io::ErrorKind::InvalidData => Lasting(format!(
                "{error}; SSL_CERT_FILE can name the authorities to trust"
            )),
            _ => Passing(files::cause(&error)),
        },
        Error::Timeout(_) | Error::ConnectionFailed | Error::Protocol(_) => {
            Passing(error.to_string())
        }
        other => Lasting(other.to_string()),
    }
}
