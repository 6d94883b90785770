//! A server on loopback that goes wrong in each way; proxies and TLS; kills, and installs side by side.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;
use std::sync::{Arc, Mutex, mpsc};
use std::{fs, thread};

use crate::common::{assert_mentions, run};
use crate::world::World;

const ARCHIVE: &str = "/a-1.0.0.tar.gz";

#[derive(Clone)]
enum Answer {
    Whole,
    Status(u32),
    Redirect(String),
    /// Half of the file, with or without its length before it.
    Cut(bool),
    /// Half of the file, and then nothing until the client leaves.
    Stall,
}

struct Server {
    url: String,
    /// The first line of each.
    requests: Arc<Mutex<Vec<String>>>,
    stalls: mpsc::Receiver<()>,
}

impl Server {
    /// The archive of `a` gets these answers in turn, and the last from then on.
    fn start(world: &World, answers: &[Answer]) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (requests, (stalling, stalls)) =
            (Arc::<Mutex<Vec<String>>>::default(), mpsc::channel());
        let (log, folder, mut answers) =
            (requests.clone(), world.path("registry"), answers.to_vec());
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let request = Vec::from_iter(lines.take_while(|it| !it.is_empty())).swap_remove(0);
                let path = request.split(' ').nth(1).unwrap().to_owned();
                log.lock().unwrap().push(request);
                let body = fs::read(folder.join(path.rsplit('/').next().unwrap()));
                let answer = match answers.len() {
                    _ if body.is_err() => Answer::Status(404),
                    2.. if path == ARCHIVE => answers.remove(0),
                    1 if path == ARCHIVE => answers[0].clone(),
                    _ => Answer::Whole,
                };
                let stalling = stalling.clone();
                thread::spawn(move || {
                    respond(stream, &answer, &body.unwrap_or_default(), &stalling)
                });
            }
        });
        world.use_registry(&url);
        Server {
            url,
            requests,
            stalls,
        }
    }

    fn count(&self, path: &str) -> usize {
        self.requests
            .lock()
            .unwrap()
            .iter()
            .filter(|it| it.contains(path))
            .count()
    }
}

fn respond(mut stream: TcpStream, answer: &Answer, body: &[u8], stalling: &mpsc::Sender<()>) {
    let (length, half) = (
        format!("Content-Length: {}\r\n", body.len()),
        &body[..body.len() / 2],
    );
    let (status, header, sent) = match answer {
        Answer::Whole => (200, length, body),
        Answer::Status(status) => (*status, length, body),
        Answer::Redirect(to) => (302, format!("Location: {to}\r\n{length}"), body),
        Answer::Cut(false) => (200, String::new(), half),
        Answer::Cut(true) | Answer::Stall => (200, length, half),
    };
    let head = format!("HTTP/1.1 {status} X\r\nConnection: close\r\n{header}\r\n");
    let _ = stream.write_all(&[head.as_bytes(), sent].concat());
    if let Answer::Stall = answer {
        let _ = (stalling.send(()), stream.read(&mut [0]));
    }
}

fn world() -> World {
    World::new(&["a 1.0.0"], "a ^1.0.0")
}

#[test]
fn a_passing_failure_is_tried_again() {
    let moved = Answer::Redirect(format!("/moved{ARCHIVE}"));
    for answers in [
        [Answer::Cut(true), Answer::Status(503), Answer::Whole],
        [Answer::Cut(false), Answer::Cut(true), moved],
    ] {
        let world = world();
        let server = Server::start(&world, &answers);
        world.sprite("--install").output();
        assert_eq!(server.count(&format!(" {ARCHIVE}")), 3);
        assert_eq!(world.used("a"), "1.0.0");
    }
}

#[test]
fn a_lasting_failure_is_named() {
    let check = |answer: Answer, message: &str, requests: usize| {
        let world = world();
        let server = Server::start(&world, &[answer]);
        let error = world.sprite("--install").error();
        assert_mentions(&error, &["cannot download `a-1.0.0`", &server.url, message]);
        assert_eq!(
            (server.count(ARCHIVE), world.downloads()),
            (requests, Vec::new()),
            "{error}"
        );
    };
    thread::scope(|all| {
        all.spawn(|| check(Answer::Status(404), "does not have it (404)", 1));
        all.spawn(|| check(Answer::Status(403), "refuses it (403)", 1));
        all.spawn(|| check(Answer::Status(500), "(500), on the last of 3 tries", 3));
        all.spawn(|| check(Answer::Cut(true), "cut short", 3));
        all.spawn(|| {
            check(
                Answer::Redirect(ARCHIVE.into()),
                "redirected more than 10 times",
                11,
            )
        });
    });
}

#[test]
fn a_silent_server_is_given_up() {
    let world = world();
    let server = Server::start(&world, &[Answer::Stall]);
    // The index comes from a folder, so that only the silence meets the limit.
    let settings = format!(
        "PACKAGE_INDEX_URL={}\nPACKAGE_TARFILES_URL={}",
        world.url("registry/INDEX.tar.gz"),
        server.url.replace("//", "//me:secret@")
    );
    world.write("home/.cpmrc", settings);
    let error = run(world
        .command_in("app", "--install")
        .env("SPRITE_NETWORK_TIMEOUT", "0.1"))
    .error();
    assert_mentions(&error, &["timed out", "3 tries"]);
    assert!(!error.contains("secret"), "{error}");
}

#[test]
fn only_installing_uses_the_network_and_only_for_what_it_lacks() {
    let world = world();
    let server = Server::start(&world, &[]);
    world.write("app/src/M.curry", "import A\nmain = a");
    for arguments in [
        "src/M.curry",
        "--check",
        "--test",
        "--install --offline",
        "--add a --offline",
        "--upgrade --offline",
    ] {
        assert_mentions(
            &world.sprite(arguments).error(),
            &[if arguments.ends_with("offline") {
                "--offline"
            } else {
                "--install"
            }],
        );
    }
    assert_eq!(server.count(""), 0);
    world.sprite("--install").output();
    assert_eq!(server.count(""), 2);
    fs::remove_dir_all(world.path("app/.cpm")).unwrap();
    world.sprite("--install").output();
    world.sprite("--upgrade --offline").output();
    assert_eq!(server.count(""), 2);

    world.publish("a 1.1.0");
    assert_mentions(&world.sprite("--upgrade").output(), &["a 1.0.0 -> 1.1.0"]);
    world.use_registry(&format!("{}/INDEX.tar.gz", world.url("gone")));
    assert_mentions(
        &world.sprite("--upgrade").error(),
        &["cannot get the index"],
    );
}

#[test]
fn a_proxy_is_used_for_its_scheme_but_not_for_its_exceptions() {
    let world = world();
    let (proxy, origin) = (Server::start(&world, &[]), Server::start(&world, &[]));
    for (variables, is_through_proxy) in [
        (&[("http_proxy", &*proxy.url)][..], true),
        (&[("ALL_PROXY", &proxy.url)], true),
        (&[("https_proxy", &proxy.url)], false),
        (
            &[
                ("HTTP_PROXY", &proxy.url),
                ("no_proxy", "a.test, 127.0.0.1"),
            ],
            false,
        ),
    ] {
        world.forget_downloads();
        let before = proxy.count(&format!("GET {}/", origin.url));
        run(world
            .command_in("app", "--install")
            .envs(variables.iter().copied()))
        .output();
        assert_eq!(
            proxy.count(&format!("GET {}/", origin.url)) > before,
            is_through_proxy,
            "{variables:?}"
        );
    }
}

#[test]
fn a_certificate_must_be_trusted() {
    let world = world();
    let make = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -days 2 \
                -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    assert_eq!(
        run(world.command("openssl").args(make.split_whitespace())).status,
        Some(0)
    );
    let mut server = world.command("openssl");
    server.args("s_server -accept 127.0.0.1:0 -WWW -cert ../cert.pem -key ../key.pem".split(' '));
    let mut server = server
        .current_dir(world.path("registry"))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(server.stdout.as_mut().unwrap())
        .lines()
        .map_while(Result::ok);
    let address = lines
        .find_map(|it| Some(it.strip_prefix("ACCEPT ")?.to_owned()))
        .unwrap();
    world.use_registry(&format!("https://{address}"));
    let untrusted = world.sprite("--install");
    let trusted = run(world
        .command_in("app", "--install")
        .env("SSL_CERT_FILE", world.path("cert.pem")));
    server.kill().and_then(|()| server.wait()).unwrap();
    assert_mentions(&untrusted.error(), &["certificate", "SSL_CERT_FILE"]);
    trusted.output();
}

#[test]
fn a_kill_leaves_no_part_of_a_package_and_holds_up_no_other_install() {
    let world = world();
    let server = Server::start(&world, &[Answer::Stall, Answer::Whole]);
    let mut killed = world.command_in("app", "--install").spawn().unwrap();
    server.stalls.recv().unwrap();
    assert_eq!(world.downloads(), [""; 0]);
    thread::scope(|all| {
        let waiting = all.spawn(|| world.sprite("--install"));
        killed.kill().and_then(|()| killed.wait()).unwrap();
        waiting.join().unwrap().output();
    });
    assert_eq!(
        fs::read_dir(world.path("home/.cpm/packages"))
            .unwrap()
            .count(),
        2
    );
    assert_eq!(world.used("a"), "1.0.0");
}

#[test]
fn installs_side_by_side_download_once_and_lose_no_addition() {
    let world = World::new(
        &[
            "a 1.0.0",
            "b 1.0.0: a 1.0.0",
            "c 1.0.0: a 1.0.0",
            "d 1.0.0: a 1.0.0",
        ],
        "",
    );
    let server = Server::start(&world, &[]);
    thread::scope(|all| {
        for name in ["b", "c", "d"] {
            let world = &world;
            all.spawn(move || world.sprite(&format!("--add {name}")).output());
        }
    });
    assert_eq!(server.count(ARCHIVE), 1);
    assert_eq!(world.sprite("--install").output(), "4 packages installed\n");
}

#[test]
fn a_terminal_shows_the_progress() {
    let world = world();
    let _server = Server::start(&world, &[Answer::Stall]);
    let mut command = world.command_in("app", "--install");
    command.env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(600_000)).unwrap();
    terminal
        .exp_string("downloading a-1.0.0 (1 of 1): 0 KB")
        .unwrap();
}
