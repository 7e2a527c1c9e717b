//! REDCap's Import Records API. A row is a record named by its id, so importing it again only overwrites it.

use pumzi_records::export::redcap_records::{fields, name};
use serde_json::{Value, json};

use crate::due::{Due, Word};
use crate::{Cause, Fault, Network, Request, Server, Token};

/// A field that no project has, so an import that names it is refused whole.
const NO_FIELD: &str = "pumzi_connection_test";

/// Imports no records, since every method that only reads needs export rights, which a phone should not have.
pub(crate) async fn test(network: &impl Network, server: &Server, token: &Token) -> Result<(), Fault> {
    let fault = match network.fetch(import(server, token, Vec::new())).await?.success(token) {
        Ok(value) if value.is_array() || value["count"].is_number() => return Ok(()),
        Ok(_) => return Err(Cause::Unclear.into()),
        Err(fault) if fault.cause == Cause::Rejected => fault,
        Err(fault) => return Err(fault),
    };
    // That may be an objection to the empty list, or an API or project that is switched off, in any language. Only an
    // import that has reached the project can name the field that it lacks.
    let probe = json!({"record_id": "connection-test", NO_FIELD: "1"});
    let reply = network.fetch(import(server, token, vec![probe])).await?;
    let has_reached = reply.value()["error"].as_str().is_some_and(|error| error.contains(NO_FIELD));
    if reply.status == 400 && has_reached { Ok(()) } else { Err(fault) }
}

/// One bad value makes REDCap refuse a whole import. It names the records at fault, and the rest go again.
pub(crate) async fn deliver(
    network: &impl Network,
    server: &Server,
    token: &Token,
    due: &[Due<'_>],
    words: &mut [Word],
) -> Result<(), Fault> {
    let mut left: Vec<_> = due.iter().map(|due| due.row).zip(words).collect();
    while !left.is_empty() {
        let rows = left.iter().map(|(row, _)| fields(*row).collect()).collect();
        let reply = network.fetch(import(server, token, rows)).await?;
        let before = left.len();
        let fault = match reply.success(token) {
            Ok(Value::Array(ids)) => {
                for (row, word) in &mut left {
                    if ids.contains(&name(*row).into()) {
                        **word = Word::Held;
                    }
                }
                let is_whole = left.iter().all(|(_, word)| matches!(word, Word::Held));
                return if is_whole {
                    Ok(())
                } else {
                    Err(Fault::new(Cause::Unclear, "Some ids are missing"))
                };
            }
            Ok(other) => {
                return Err(Fault::new(Cause::Unclear, &crate::http::detail(reply.status, &other, token)));
            }
            Err(fault) if fault.cause == Cause::Rejected => fault,
            Err(fault) => return Err(fault),
        };
        let error = token.hidden_in(reply.value()["error"].as_str().unwrap_or_default());
        left.retain_mut(|(row, word)| {
            let start = format!("\"{}\",", name(*row));
            let line = error.lines().find(|line| line.starts_with(&start));
            line.inspect(|line| **word = Word::Refused(Fault::new(Cause::Rejected, line))).is_none()
        });
        if left.len() == before {
            return Err(fault);
        }
    }
    Ok(())
}

fn import(server: &Server, token: &Token, rows: Vec<Value>) -> Request {
    let fields = [
        ("token", &*token.0),
        ("content", "record"),
        ("action", "import"),
        ("format", "json"),
        ("type", "flat"),
        // Otherwise an empty value is ignored, and a rate that was turned down would stay. Only our fields are sent.
        ("overwriteBehavior", "overwrite"),
        ("forceAutoNumber", "false"),
        ("returnContent", "ids"),
        ("returnFormat", "json"),
        ("data", &Value::Array(rows).to_string()),
    ];
    Request::form(&server.url, &fields)
}
