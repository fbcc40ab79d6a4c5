//! The viewer's routes. Every request goes to a viewer that the test started.

use super::lines;
use crate::sandbox::Sandbox;
use crate::viewer::running::{Running, USUAL, copy_world};

#[test]
fn every_stored_route_answers_in_the_form_that_it_did() {
    let (sandbox, lines) = (Sandbox::new(), lines("routes.txt"));
    copy_world(&sandbox);
    let (viewer, mut baked) = (Running::start(&sandbox, lines[0].strip_prefix("view ").unwrap()), String::new());
    for line in &lines[1..] {
        let (request, answer) = line.split_once(" => ").unwrap();
        let (request, mut parts) = (Vec::from_iter(request.split(' ')), answer.split(' '));
        let (route, body) = (request[..2].join(" ").replace("ID", &baked), request[2..].concat());
        let (reply, kind) = (Running::exchange(viewer.port, &route, USUAL, body.as_bytes()).unwrap(), parts.next());
        let typed = reply.head.contains(&format!("content-type: {}", kind.unwrap()));
        assert!(reply.status == 200 && typed && !reply.body.is_empty(), "{line}: {}{}", reply.head, reply.text());
        if kind == Some("application/json") {
            let json = reply.json();
            assert_eq!(parts.find(|pointer| json.pointer(pointer).is_none()), None, "{line}: {json}");
            baked = json.get("id").map_or(baked, ToString::to_string);
        } else {
            assert_eq!(parts.find(|word| !reply.text().contains(word)), None, "{line}");
        }
    }
    assert!(sandbox.path("planets.sqlite").exists());
}
