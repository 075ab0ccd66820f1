//! Connections: accepting them, timing out slow ones, and closing them without losing an answer.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};
use tokio::time::timeout;
use tokio_io_timeout::TimeoutWriter;

use super::capacity::max_connections;
use super::request_line::EncodingReader;
use super::router::router;
use super::service::Service;

/// How long running requests get after SIGTERM. With `CLOSING_TIME`, this fits in the 10 seconds that Docker allows.
const GRACE: Duration = Duration::from_secs(5);
/// How long closing the database may take.
const CLOSING_TIME: Duration = Duration::from_secs(3);
/// The pause after `accept` fails, so that running out of file descriptors does not cause a busy loop.
const ACCEPT_RETRY_TIME: Duration = Duration::from_millis(100);
/// How long the rest of a refused body is read and dropped.
const LINGER: Duration = Duration::from_secs(5);

/// Serves until `stop` ends, then finishes the running requests and closes the database.
pub async fn run(listener: TcpListener, service: Service, stop: impl Future<Output = ()>) {
    let app = Arc::new(service);
    let (router, connections) = (router(app.clone()), max_connections());
    let (slots, stopping) = (Arc::new(Semaphore::new(connections as usize)), watch::Sender::new(false));
    let accept = async {
        while let Ok(slot) = slots.clone().acquire_owned().await {
            match listener.accept().await {
                Ok((stream, _)) => {
                    let connection =
                        serve_connection(stream, router.clone(), app.client_timeout, stopping.subscribe());
                    tokio::spawn(async move {
                        connection.await;
                        drop(slot);
                    });
                }
                Err(error) => {
                    tracing::warn!(%error, "could not accept a connection");
                    tokio::time::sleep(ACCEPT_RETRY_TIME).await;
                }
            }
        }
    };
    tokio::select! {
        () = accept => {}
        () = stop => {}
    }
    tracing::info!("stopping");
    drop(listener);
    // Signal the stop before the long polls are answered, so that their answers have `Connection: close`.
    stopping.send_replace(true);
    let answered = async { tokio::join!(app.jobs.stop(), slots.acquire_many(connections)) };
    if timeout(GRACE, answered).await.is_err() {
        tracing::warn!("some requests were cut short");
    }
    if timeout(CLOSING_TIME, app.jobs.close()).await.is_err() {
        tracing::warn!("the database was still busy; the next start recovers it");
    }
}

async fn serve_connection(
    mut stream: TcpStream,
    router: Router,
    stall: Duration,
    mut stopping: watch::Receiver<bool>,
) {
    // This fails only if the client has already gone, which the first read finds out.
    let _ = stream.set_nodelay(true);
    let (reader, writer) = stream.split();
    let mut writer = TimeoutWriter::new(writer);
    writer.set_timeout(Some(stall));
    let mut stream = tokio::io::join(EncodingReader::new(reader), Box::pin(writer));
    let mut stopped = std::pin::pin!(async { drop(stopping.wait_for(|&stopping| stopping).await) });
    {
        // When the client leaves, hyper drops the handler's future, which cancels its work.
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(stall);
        let connection =
            builder.serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(router));
        let mut connection = std::pin::pin!(connection);
        tokio::select! {
            biased;
            () = &mut stopped => {
                connection.as_mut().graceful_shutdown();
                return drop(connection.await);
            }
            outcome = connection.as_mut() => if let Err(error) = outcome {
                return tracing::debug!(%error, "a connection broke");
            },
        }
    }
    // Closing while the client is still sending would reset the connection before the client reads the error.
    let drain = async {
        stream.shutdown().await?;
        tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
    };
    tokio::select! {
        _ = timeout(LINGER, drain) => {}
        () = stopped => {}
    }
}
