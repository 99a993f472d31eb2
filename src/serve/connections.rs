//! Accepts a bounded number of connections, and closes those that lead nowhere.

use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::serve::Listener;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Sleep, sleep};

use super::limits::MAX_CONNECTIONS;

pub struct Connections {
    listener: TcpListener,
    places: Arc<Semaphore>,
    silence: Duration,
}

/// A connection that fails once nothing could be written to it for a while.
///
/// Reading doesn't count, or a request that arrives a byte at a time would hold its place for ever.
pub struct Connection {
    stream: TcpStream,
    silence: Duration,
    deadline: Pin<Box<Sleep>>,
    _place: Option<OwnedSemaphorePermit>,
}

impl Connections {
    pub fn new(listener: TcpListener, silence: Duration) -> Connections {
        Connections { listener, places: Arc::new(Semaphore::new(MAX_CONNECTIONS)), silence }
    }
}

impl Listener for Connections {
    type Io = Connection;
    type Addr = SocketAddr;

    async fn accept(&mut self) -> (Connection, SocketAddr) {
        let place = self.places.clone().acquire_owned().await.ok();
        let (stream, address) = Listener::accept(&mut self.listener).await;
        // Without it answers only arrive later.
        let _ = stream.set_nodelay(true);
        let silence = self.silence;
        (Connection { stream, silence, deadline: Box::pin(sleep(silence)), _place: place }, address)
    }

    fn local_addr(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }
}

impl Connection {
    fn in_time<T>(
        &mut self,
        context: &mut Context,
        poll: Poll<io::Result<T>>,
    ) -> Poll<io::Result<T>> {
        match poll {
            Poll::Pending => {
                self.deadline.as_mut().poll(context).map(|()| Err(io::ErrorKind::TimedOut.into()))
            }
            ready => ready,
        }
    }
}

impl AsyncRead for Connection {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        let poll = Pin::new(&mut self.stream).poll_read(context, buffer);
        self.in_time(context, poll)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[io::IoSlice::new(bytes)])
    }

    /// Otherwise each answer would be copied into a buffer that its connection keeps.
    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        parts: &[io::IoSlice],
    ) -> Poll<io::Result<usize>> {
        let poll = Pin::new(&mut self.stream).poll_write_vectored(context, parts);
        if poll.is_ready() {
            // A new timer would lose the waker of a read that is waiting, and so never end it.
            let later = sleep(self.silence).deadline();
            self.deadline.as_mut().reset(later);
        }
        self.in_time(context, poll)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_connection_that_is_sent_nothing_times_out() {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let read = runtime.block_on(async {
            let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
            let _client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
            let (mut connection, _) =
                Connections::new(listener, Duration::from_millis(10)).accept().await;
            let read = |context: &mut Context| {
                Pin::new(&mut connection).poll_read(context, &mut ReadBuf::new(&mut [0]))
            };
            std::future::poll_fn(read).await
        });
        assert_eq!(read.unwrap_err().kind(), io::ErrorKind::TimedOut);
    }

    #[test]
    fn a_read_that_waited_through_an_answer_times_out() {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let read = runtime.block_on(async {
            let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
            let _client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
            let (mut connection, _) =
                Connections::new(listener, Duration::from_millis(50)).accept().await;
            connection.stream.writable().await.unwrap();

            let mut is_answered = false;
            let read = std::future::poll_fn(move |context| {
                let read =
                    Pin::new(&mut connection).poll_read(context, &mut ReadBuf::new(&mut [0]));
                if !std::mem::replace(&mut is_answered, true) {
                    assert!(Pin::new(&mut connection).poll_write(context, b"answer").is_ready());
                }
                read
            });
            // In a task of its own, so that only its own timer can wake it.
            tokio::time::timeout(Duration::from_secs(60), tokio::spawn(read)).await
        });
        assert_eq!(read.unwrap().unwrap().unwrap_err().kind(), io::ErrorKind::TimedOut);
    }
}
