//! The only code that speaks HTTP: it guards a request, and hands it to [`App`] on a thread that may block.

use std::sync::Arc;

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::handler::HandlerWithoutStateExt;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::Response;

use super::answer::Answer;
use super::api::App;
use super::guard;
use crate::error::Error;

/// Answers every connection to `listener`.
pub fn serve(listener: std::net::TcpListener, app: App) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    let app = Arc::new(app);
    let handler = move |request: Request| async move {
        let (status, Answer { kind, body }) = match answer(app, request).await {
            Ok(answer) => (StatusCode::OK, answer),
            Err((status, cause)) => (status, Answer::text(cause)),
        };
        let mut response = Response::new(Body::from(body));
        *response.status_mut() = status;
        for (name, value) in guard::HEADERS.into_iter().chain([(header::CONTENT_TYPE.as_str(), kind)]) {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(async {
        axum::serve(tokio::net::TcpListener::from_std(listener)?, handler.into_make_service()).await
    })
}

async fn answer(app: Arc<App>, request: Request) -> Result<Answer, (StatusCode, String)> {
    let (head, body) = request.into_parts();
    guard::check(&head.method, &head.headers).map_err(|(status, cause)| (status, cause.into()))?;
    let too_large =
        |_| (StatusCode::PAYLOAD_TOO_LARGE, format!("the body must be at most {} bytes", guard::MAX_BODY_BYTES));
    let body = to_bytes(body, guard::MAX_BODY_BYTES).await.map_err(too_large)?;
    let method = if head.method == Method::HEAD { Method::GET } else { head.method };
    match tokio::task::spawn_blocking(move || app.route(method.as_str(), head.uri.path(), &body)).await {
        Ok(Ok(Some(answer))) => Ok(answer),
        Ok(Ok(None)) => Err((StatusCode::NOT_FOUND, "the viewer has nothing at this address".into())),
        Ok(Err(Error::Input(cause))) => Err((StatusCode::BAD_REQUEST, cause)),
        Ok(Err(cause)) => Err((StatusCode::INTERNAL_SERVER_ERROR, cause.to_string())),
        Err(cause) => Err((StatusCode::INTERNAL_SERVER_ERROR, format!("a bug in Landkiln stopped this: {cause}"))),
    }
}
