//! The page in headless Chromium, driven through its debugging protocol. `.ci/browser` runs this.

use std::io::{self, BufRead, BufReader};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::process::Stdio;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tungstenite::{Message, WebSocket};

use super::classroom::{PATIENCE, Running, Server, connect};
use super::{QUIZ, compiled};
use crate::support::Folder;

/// No name resolves, so the browser can reach nothing but loopback.
const FLAGS: &str = "--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run --no-proxy-server \
                     --disable-background-networking --disable-component-update --disable-sync --window-size=1100,900 \
                     --user-data-dir=profile --remote-debugging-port=0";
const NO_NAMES: &str = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

struct Browser {
    process: Running,
    socket: WebSocket<TcpStream>,
    page: Value,
    /// What the browser has reported unasked.
    events: Vec<Value>,
}

impl Browser {
    fn open(folder: &Folder, url: &str) -> Browser {
        let mut command = folder.command(&format!("chromium {FLAGS}"));
        let mut process = Running(command.args([NO_NAMES, "about:blank"]).stderr(Stdio::piped()).spawn().unwrap());
        let mut log = BufReader::new(process.0.stderr.take().unwrap()).lines().map_while(Result::ok);
        let endpoint = log.find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned())).unwrap();
        thread::spawn(move || log.count());
        let stream = connect(endpoint.split('/').nth(2).unwrap().parse().unwrap());
        let socket = tungstenite::client(endpoint, stream).unwrap().0;

        let mut browser = Browser { process, socket, page: json!(""), events: Vec::new() };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached = browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.page = attached["sessionId"].take();
        for method in ["Network.enable", "Log.enable", "Runtime.enable"] {
            browser.call(method, json!({}));
        }
        browser.call("Page.navigate", json!({"url": url}));
        browser
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let request = json!({"id": 1, "sessionId": self.page, "method": method, "params": params});
        self.socket.send(Message::text(request.to_string())).unwrap();
        loop {
            let mut message: Value = serde_json::from_slice(&self.socket.read().unwrap().into_data()).unwrap();
            if message["id"] == 1 {
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}))["result"]["value"]
            .take()
    }

    #[track_caller]
    fn wait_until(&mut self, condition: &str) -> &mut Browser {
        let started = Instant::now();
        while self.evaluate(condition) != true {
            assert!(started.elapsed() < PATIENCE, "never {condition}: {}", self.evaluate("document.body.textContent"));
            thread::sleep(Duration::from_millis(20));
        }
        self
    }

    /// Waits for the text to be where a screen reader finds it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Browser {
        self.wait_until(&format!("document.querySelector('#text').textContent.includes({text:?})"))
    }

    fn press(&mut self, key: &str) -> &mut Browser {
        let text = if key.chars().count() == 1 { key } else { "" };
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key, "text": text}));
        self.call("Input.dispatchKeyEvent", json!({"type": "keyUp", "key": key}));
        self
    }

    fn answer(&mut self, text: &str) -> &mut Browser {
        text.chars().for_each(|character| _ = self.press(&character.to_string()));
        self.press("Enter")
    }

    /// Clicks an element, that far across it and down it.
    fn click(&mut self, selector: &str, across: f64, down: f64) -> &mut Browser {
        let area = self.evaluate(&format!("document.querySelector({selector:?}).getBoundingClientRect().toJSON()"));
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| area[name].as_f64().unwrap());
        let (x, y) = (x + across * width, y + down * height);
        for kind in ["mousePressed", "mouseReleased"] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1}),
            );
        }
        self
    }
}

/// Stands between the browser and the server. Gives its address, and the connections, so that a test can cut them.
fn relay(server: SocketAddr) -> (SocketAddr, Receiver<TcpStream>) {
    let (listener, (sender, connections)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        for near in listener.incoming().map_while(Result::ok) {
            let far = connect(server);
            for (from, to) in [(&near, &far), (&far, &near)] {
                let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                thread::spawn(move || (io::copy(&mut from, &mut to), to.shutdown(Shutdown::Write)));
            }
            _ = sender.send(near);
        }
    });
    (address, connections)
}

#[test]
#[ignore = "needs Chromium"]
fn a_student_takes_the_quiz() {
    let folder = compiled(QUIZ);
    folder.feed("./lesson --records r.db --add-student ada --password-stdin", "secret").succeeds();
    let server = Server::start(&mut folder.command("./lesson --records r.db"));
    let (address, connections) = relay(server.browsers);
    let mut browser = Browser::open(&folder, &format!("http://{address}/"));

    browser.sees("Type your name").answer("ada").answer("secret").sees("How many sides has a hexagon?");
    let dot = |x, y| format!("String(panel.getContext('2d').getImageData({x}, 511 - {y}, 1, 1).data)");
    browser.wait_until(&format!("{} == '255,144,0,255' && {} == '0,0,0,255'", dot(40, 340), dot(41, 341)));
    browser.answer("five").sees("five no").wait_until("news.textContent.includes('That is a pentagon.')");
    browser.press("F1").sees("Think of a honeycomb.").click("[data-key=back]", 0.5, 0.5).sees("hexagon");

    browser.press("s").sees("> s");
    connections.try_iter().for_each(|connection| _ = connection.shutdown(Shutdown::Both));
    browser.answer("ix").sees("> six ok");
    browser.evaluate("document.querySelector('#text').textContent = ''; location.reload()");
    browser.sees("> six ok").press("Enter").sees("Touch the disc.");
    browser.click("canvas", 336.0 / 512.0, 1.0 - 208.0 / 512.0).sees("Column 10, row 6.");
    assert!(browser.call("Accessibility.getFullAXTree", json!({})).to_string().contains("Column 10, row 6."));
    for (width, height) in [(390, 750), (750, 340), (1100, 470), (1100, 900)] {
        let window = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", window);
        browser.wait_until(&format!(
            "innerHeight == {height} && [panel, keys].map(part => part.getBoundingClientRect())
                .every(box => box.top >= 0 && box.left >= 0 && box.bottom <= {height} && box.right <= {width})"
        ));
    }
    browser.click("#shift", 0.5, 0.5).click("[data-key=stop]", 0.5, 0.5);
    browser.wait_until("notice.innerText.includes('The lesson has ended.')");

    for event in &browser.events {
        let url = event["params"]["request"]["url"].as_str().or(event["params"]["url"].as_str());
        assert!(url.is_none_or(|url| url.contains(&format!("://{address}/")) || url.starts_with("data:")), "{event}");
        assert!(
            event["method"] != "Runtime.exceptionThrown" && event["params"]["entry"]["source"] != "security",
            "{event}"
        );
    }
    browser.process.signal(libc::SIGTERM);
    browser.process.status();
}
