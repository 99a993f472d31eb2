//! `paso serve`, asked by a minimal client on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use serde_json::{Value, json};

use crate::support::{Folder, PASO, command, files, paso};

const ENDLESS: &str = "x := 0; while true do x := x + 1 end";

struct Server {
    child: Child,
    /// `127.0.0.1:PORT`
    host: String,
}

struct Response {
    status: u16,
    head: String,
    body: String,
}

impl Server {
    /// A server whose time limit is out of the way.
    fn start() -> Server {
        Server::with(&["--timeout", "100"])
    }

    fn with(flags: &[&str]) -> Server {
        let mut serve = command(PASO);
        serve
            .args(["serve", "--port", "0"])
            .args(flags)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = serve.spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let server =
            Server { child, host: url.trim().trim_start_matches("http://").replace('/', "") };
        assert!(server.host.starts_with("127.0.0.1:"), "{url}");
        server
    }

    fn open(&self, line: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let length = body.len();
        let request = format!(
            "{line} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        // A server that refuses a request need not read it all.
        let _ = stream.write_all(request.as_bytes());
        stream
    }

    fn headers(&self) -> String {
        format!("Host: {}\r\nContent-Type: application/json\r\n", self.host)
    }

    fn send(&self, line: &str, body: &str) -> Response {
        receive(self.open(line, &self.headers(), body))
    }

    fn ask(&self, verb: &str, fields: Value) -> Value {
        let response = self.send(&format!("POST /api/{verb}"), &fields.to_string());
        assert_eq!(response.status, 200, "{}", response.body);
        response.json()
    }

    fn run(&self, language: &str, program: &str) -> Value {
        let answer = self.ask("run", json!({"language": language, "program": program}));
        answer.get("results").map_or(&answer, |results| &results[0]).clone()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn receive(mut stream: TcpStream) -> Response {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    let text = String::from_utf8(bytes).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").expect("a whole response");
    Response {
        status: head[9..12].parse().unwrap(),
        head: head.to_string(),
        body: body.to_string(),
    }
}

impl Response {
    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

/// Asserts that an answer is a limit's error, which names no flag.
#[track_caller]
fn assert_limit(answer: &Value, words: &str) {
    let error = &answer["error"];
    assert!(
        error["code"] == "limit" && error["message"].as_str().unwrap().contains(words),
        "{answer:.500}"
    );
    assert!(error["hints"][0].is_string() && !error.to_string().contains("`--"), "{error}");
}

#[test]
fn every_file_of_the_page_is_served_under_a_strict_policy() {
    let server = Server::start();
    for path in
        ["html", "css", "svg", "js"].into_iter().flat_map(|extension| files("web", extension))
    {
        let name = path.strip_prefix("web").unwrap().to_str().unwrap().replace('\\', "/");
        if name != "types.js" {
            assert_eq!(
                server.send(&format!("GET /{name}"), "").body,
                fs::read_to_string(&path).unwrap()
            );
        }
    }
    for line in ["GET /", "GET /missing", "POST /api/run"] {
        let head = server.send(line, "").head;
        assert!(
            head.contains("content-security-policy: default-src 'none'; script-src 'self';"),
            "{head}"
        );
        assert!(
            head.contains("x-content-type-options: nosniff") && !head.contains("unsafe-"),
            "{head}"
        );
    }
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start();
    let own = server.headers();
    let host = &server.host;
    for (headers, status) in [
        (format!("{own}Origin: http://{host}\r\n"), 200),
        (format!("{own}Origin: http://other.test\r\n"), 403),
        (format!("{own}Origin: null\r\n"), 403),
        (own.replace(host, "other.test"), 403),
    ] {
        for line in ["GET /", "POST /api/run"] {
            assert_eq!(receive(server.open(line, &headers, "{}")).status, status, "{headers}");
        }
    }
}

#[test]
fn a_request_that_makes_no_sense_is_told_why() {
    let server = Server::start();
    for (line, body, status, words) in [
        ("GET /Cargo.toml", "", 404, "no such route"),
        ("GET /../Cargo.toml", "", 404, "no such route"),
        ("POST /api/grade", "{}", 404, "no such route"),
        ("GET /api/run", "", 405, "method"),
        ("POST /api/run", "{", 400, "JSON object"),
        ("POST /api/run", "[]", 400, "JSON object"),
        ("POST /api/run", r#"{"file": "a.lis"}"#, 400, "`file`"),
        ("POST /api/step", r#"{"item": -1}"#, 400, "`item`"),
        ("POST /api/rules", r#"{"format": "pdf"}"#, 400, "`format`"),
    ] {
        let response = server.send(line, body);
        assert!(
            response.status == status && response.body.contains(words),
            "{line} {body}: {}",
            response.body
        );
    }
    let as_form = server.headers().replace("application/json", "text/plain");
    assert_eq!(receive(server.open("POST /api/run", &as_form, "{}")).status, 415);
}

#[test]
fn no_field_names_a_file() {
    let server = Server::start();
    let folder = Folder::new();
    let path =
        folder.write("own.paso", "paso 1\nlanguage own\nextends lambda\n").path().join("own.paso");
    let path = path.to_str().unwrap().replace('\\', "/");
    assert_eq!(paso(&["run", "--lang", &path, "-e", "true"]).ok(), "true : Bool\n");
    let extending = format!("paso 1\nlanguage more\nextends \"{path}\"\n");
    for (verb, fields) in [
        ("run", json!({"language": path, "program": "true"})),
        ("run", json!({"definition": extending, "program": "true"})),
        ("check", json!({"derivation": format!("language {path}\n|- true : Bool by T-True")})),
    ] {
        let answer = server.ask(verb, fields);
        assert!(
            answer["error"]["hints"].to_string().contains("the page reads no files"),
            "{answer}"
        );
    }
}

#[test]
fn the_answers_are_the_command_lines() {
    let server = Server::start();
    let program = "(let* ((x 2) (y (* x x))) (+ x y))";
    let cli = |verb: &str, flags: &[&str]| {
        paso(&[&[verb, "--lang", "minilisp", "-e", program], flags].concat()).ok()
    };
    let ask = |verb, format| {
        server.ask(verb, json!({"language": "minilisp", "program": program, "format": format}))
    };
    assert_eq!(server.run("minilisp", program)["value"], "6");
    assert_eq!(ask("parse", "json")["text"], cli("parse", &[]).trim_end());
    assert_eq!(
        ask("compile", "json")["text"].as_str().unwrap().trim_end(),
        cli("compile", &[]).trim_end()
    );
    assert_eq!(ask("desugar", "json")["line"]["text"], cli("desugar", &[]).trim_end());
    for format in ["latex", "typst"] {
        assert_eq!(ask("derive", format)["text"], cli("derive", &["--format", format]));
        assert_eq!(ask("step", format)["text"], cli("step", &["--format", format]));
        assert_eq!(
            ask("rules", format)["text"],
            paso(&["rules", "--lang", "minilisp", "--format", format]).ok()
        );
    }
}

#[test]
fn the_outline_of_a_run_agrees_with_its_frames() {
    let server = Server::start();
    for (language, program, ending) in [
        ("lis-unr18", "x := 1; if x > 0 then x := x + 1 end", "done"),
        ("lis-unr18", "x := 1; y := x / 0", "fails"),
        ("lis-unr18", "while true do skip end", "repeats"),
        ("fun", "(fn x => x + 1) 2", "done"),
    ] {
        let run = server.ask("step", json!({"language": language, "program": program}));
        let frames =
            server.ask("frames", json!({"language": language, "program": program, "count": 99}));
        let steps = run["steps"].as_array().unwrap();
        let frames = frames["frames"].as_array().unwrap();
        assert_eq!(
            (&run["ending"]["kind"], steps.len()),
            (&json!(ending), frames.len()),
            "{program}"
        );
        for (step, frame) in steps.iter().zip(frames) {
            assert_eq!(run["rules"][step[0].as_u64().unwrap() as usize], frame["rules"][0]);
        }
    }
}

#[test]
fn the_last_steps_offered_of_a_long_evaluation_fit_in_memory() {
    let server = Server::start();
    let program = "let val rec f = fn n => f (n + 1) in f 0 end";
    let run = server.ask("step", json!({"language": "fun", "program": program}));
    let last = run["steps"].as_array().unwrap().len();
    let answer = server.ask("frames", json!({"language": "fun", "program": program, "from": last}));
    assert_eq!(
        (&run["ending"]["kind"], &answer["frames"][0]["step"]),
        (&json!("cut"), &json!(20_000))
    );
}

#[test]
fn every_example_that_the_page_offers_works() {
    let server = Server::start();
    for example in server.send("GET /api/about", "").json()["examples"].as_array().unwrap() {
        let answer = match example["group"].as_str().unwrap() {
            "derivations" => {
                server.ask("check", json!({"derivation": example["text"]}))["marks"].clone()
            }
            "definitions" => server
                .ask("run", json!({"definition": example["text"], "program": example["program"]})),
            language => {
                server.ask("run", json!({"language": language, "program": example["text"]}))
            }
        };
        assert!(
            !answer.is_null() && !answer.to_string().contains(r#""error":"#),
            "{}: {answer}",
            example["name"]
        );
    }
}

#[test]
fn places_count_as_an_editor_does_and_words_follow_the_locale() {
    let server = Server::start();
    let program = "/* 😀 */ an\u{303}o := 1;\r\nx := y";
    let headers = server.headers() + "Accept-Language: es-AR,en;q=0.5\r\n";
    let fields = json!({"language": "lis-unr18", "program": program}).to_string();
    let error =
        &receive(server.open("POST /api/run", &headers, &fields)).json()["results"][0]["error"];
    let end = program.encode_utf16().count();
    assert_eq!((&error["editor"], &error["range"]), (&json!("program"), &json!([end - 1, end])));
    assert!(error["message"].as_str().unwrap().contains("valor"), "{error}");
}

#[test]
fn sizes_and_memory_have_limits_whose_messages_suit_a_page() {
    let server = Server::with(&["--timeout", "100", "--max-memory", "16M"]);
    let padded = |bytes: usize| format!("{{{}}}", " ".repeat(bytes - 2));
    assert_eq!(server.send("POST /api/run", &padded(256 << 10)).status, 200);
    let response = server.send("POST /api/run", &padded((256 << 10) + 1));
    assert_eq!(response.status, 413);
    assert_limit(&response.json(), "256 KiB");
    assert_limit(
        &server.run("minilisp", "(letrec (f (lambda (n) (+ 1 (f n)))) (f 0))"),
        "memory limit of 16 MiB",
    );
    let doubling = "(letrec (f (lambda (n x) (if0 n x (f (- n 1) (pair x x))))) (f 60 1))";
    assert_limit(&server.run("minilisp", doubling), "too long to print");
}

#[test]
fn work_that_does_not_count_its_memory_is_stopped_too() {
    let server = Server::with(&["--timeout", "100", "--max-memory", "1M"]);
    let answer =
        server.ask("read", json!({"language": "lis-unr18", "program": "x:=1;".repeat(50_000)}));
    assert_limit(&answer, "memory limit of 1 MiB");
}

#[test]
fn more_endless_programs_than_a_lane_holds_all_get_their_message() {
    let server = Server::with(&["--timeout", "1.2"]);
    thread::scope(|scope| {
        for _ in 0..10 {
            scope.spawn(|| assert_limit(&server.run("lis-unr18", ENDLESS), "time limit of 1.2 s"));
        }
    });
}

#[test]
fn a_port_that_is_taken_is_an_error_with_a_hint() {
    let server = Server::start();
    let said =
        paso(&["serve", "--port", server.host.rsplit(':').next().unwrap()]).fails(2, "usage");
    assert!(said.contains("--port 0"), "{said}");
}

/// These look at the server's own processes, which is simple only here.
#[cfg(target_os = "linux")]
mod workers {
    use super::*;

    impl Server {
        /// The ids of the server's children, once there are this many.
        fn workers(&self, count: usize) -> Vec<String> {
            for _ in 0..3000 {
                let listed =
                    fs::read_to_string(format!("/proc/{0}/task/{0}/children", self.child.id()))
                        .unwrap();
                if listed.split_whitespace().count() == count {
                    return listed.split_whitespace().map(str::to_string).collect();
                }
                thread::sleep(Duration::from_millis(10));
            }
            panic!("the server never had {count} workers");
        }

        fn start_endless(&self) -> TcpStream {
            let fields = json!({"language": "lis-unr18", "program": ENDLESS});
            self.open("POST /api/run", &self.headers(), &fields.to_string())
        }
    }

    #[test]
    fn five_endless_programs_hold_up_none_of_twenty_five_others_and_stop_when_their_clients_leave()
    {
        let server = &Server::start();
        let endless: Vec<TcpStream> = (0..5).map(|_| server.start_endless()).collect();
        server.workers(5);
        thread::scope(|scope| {
            for n in 0..25 {
                let square = move || server.run("minilisp", &format!("(* {n} {n})"));
                scope.spawn(move || assert_eq!(square()["value"], (n * n).to_string()));
            }
        });
        server.workers(5);
        drop(endless);
        server.workers(0);
    }

    #[test]
    fn a_worker_that_dies_costs_one_request() {
        let server = Server::start();
        let waiting = server.start_endless();
        assert!(
            command("sh")
                .args(["-c", "kill -9 $0", &server.workers(1)[0]])
                .status()
                .unwrap()
                .success()
        );
        let response = receive(waiting);
        assert_eq!((response.status, &response.json()["error"]["code"]), (500, &json!("internal")));
        assert_eq!(server.run("minilisp", "(+ 1 2)")["value"], "3");
    }
}

#[test]
fn idle_tabs_hold_no_places() {
    let server = Server::start();
    let visit = |_| {
        let mut stream = TcpStream::connect(&server.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        let headers = server.headers();
        write!(stream, "GET /icon.svg HTTP/1.1\r\n{headers}Connection: keep-alive\r\n\r\n")
            .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).expect("the server closes what it has answered");
        assert!(response.starts_with("HTTP/1.1 200"), "{response}");
        stream
    };
    // More than the server has places for, and the client closes none.
    let _open: Vec<TcpStream> = (0..250).map(visit).collect();
    assert_eq!(server.run("minilisp", "(+ 1 2)")["value"], "3");
}
