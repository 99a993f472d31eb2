//! What each request gets.

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use tokio::time::timeout;

use super::assets;
use super::guard::Guard;
use super::lanes::{Lanes, NoReply};
use super::limits::{MAX_REQUEST_BYTES, MAX_SENDING};
use super::process::WorkerRequest;
use crate::source::{Code, Diagnostic, Locale, Message};
use crate::workbench::{self, AskedTopic};

const JSON: &str = "application/json";

/// The page may use its own files and routes, and may turn no text into markup or code.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'; trusted-types 'none'";

const ON_EVERY_RESPONSE: [(HeaderName, &str); 6] = [
    // A browser keeps six idle connections for each tab, and each would hold one of the server's places.
    (header::CONNECTION, "close"),
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

struct ServerState {
    guard: Guard,
    lanes: Lanes,
}

struct Refusal(StatusCode, Diagnostic);

fn refuse(status: StatusCode, message: Message) -> Refusal {
    Refusal(status, Diagnostic::error(Code::USAGE, message))
}

impl From<NoReply> for Refusal {
    fn from(failure: NoReply) -> Refusal {
        match failure {
            NoReply::Busy => Refusal(
                StatusCode::SERVICE_UNAVAILABLE,
                Diagnostic::error(Code::LIMIT, msg!("serve-busy")).hint(msg!("serve-busy-hint")),
            ),
            NoReply::Worker(error) => Refusal(
                StatusCode::INTERNAL_SERVER_ERROR,
                Diagnostic::error(Code::INTERNAL, msg!("serve-failed", reason = error.to_string()))
                    .hint(msg!("serve-failed-hint")),
            ),
        }
    }
}

/// One handler takes every request, so that none can pass by the guard or lack the policy.
pub fn router(guard: Guard, lanes: Lanes) -> Router {
    Router::new().fallback(respond).with_state(Arc::new(ServerState { guard, lanes }))
}

async fn respond(State(site): State<Arc<ServerState>>, request: Request) -> Response {
    let tag = text_of(request.headers(), header::ACCEPT_LANGUAGE).split([',', ';']).next();
    let locale = Locale::from_tag(tag.unwrap_or_default().trim());
    let mut response =
        site.route(request, locale).await.unwrap_or_else(|Refusal(status, error)| {
            content(status, JSON, workbench::Response::refusal(error, locale).to_json(locale))
        });
    response
        .headers_mut()
        .extend(ON_EVERY_RESPONSE.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

impl ServerState {
    async fn route(&self, request: Request, locale: Locale) -> Result<Response, Refusal> {
        if !self.guard.admits(request.headers()) {
            return Err(refuse(StatusCode::FORBIDDEN, msg!("serve-foreign")));
        }
        let path = request.uri().path();
        let verb = path.strip_prefix("/api/").and_then(AskedTopic::named);
        let is_reading = matches!(*request.method(), Method::GET | Method::HEAD);
        match (verb, assets::find(path, locale)) {
            (Some(verb), _) if request.method() == Method::POST => {
                self.ask(verb, request, locale).await
            }
            (_, Some((kind, text))) if is_reading => Ok(content(StatusCode::OK, kind, text)),
            (None, None) => Err(refuse(StatusCode::NOT_FOUND, msg!("serve-not-found"))),
            _ => Err(refuse(StatusCode::METHOD_NOT_ALLOWED, msg!("serve-wrong-method"))),
        }
    }

    async fn ask(
        &self,
        verb: AskedTopic,
        request: Request,
        locale: Locale,
    ) -> Result<Response, Refusal> {
        // A form on another site can't send this type, and a script there must ask leave first.
        let kind =
            text_of(request.headers(), header::CONTENT_TYPE).split(';').next().unwrap_or_default();
        if !kind.trim().eq_ignore_ascii_case(JSON) {
            return Err(refuse(StatusCode::UNSUPPORTED_MEDIA_TYPE, msg!("serve-not-json")));
        }
        let _place = self.lanes.admit()?;
        let body = timeout(MAX_SENDING, to_bytes(request.into_body(), MAX_REQUEST_BYTES)).await;
        let body =
            body.map_err(|_| refuse(StatusCode::REQUEST_TIMEOUT, msg!("serve-slow-request")))?;
        let body = body.map_err(|_| {
            let error = Diagnostic::error(
                Code::LIMIT,
                msg!("serve-too-large", kibibytes = MAX_REQUEST_BYTES >> 10),
            );
            Refusal(StatusCode::PAYLOAD_TOO_LARGE, error.hint(msg!("serve-command-line-hint")))
        })?;
        let reply = self.lanes.ask(&WorkerRequest { verb, locale, body }).await?;
        Ok(content(
            if reply.is_refusal { StatusCode::BAD_REQUEST } else { StatusCode::OK },
            JSON,
            reply.json,
        ))
    }
}

fn text_of(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

fn content(status: StatusCode, kind: &str, body: impl Into<Body>) -> Response {
    (status, [(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))], body.into())
        .into_response()
}
