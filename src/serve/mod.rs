//! The page's server. It reads no program itself: each question goes to a worker process of its own.
//!
//! A process can be ended at any point and gives back all of its memory, so no question can leave anything
//! behind or take the server with it.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod assets;
mod connections;
mod guard;
mod lanes;
mod limits;
mod process;
mod routes;
mod words;
mod worker;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};

use self::connections::Connections;
use self::guard::Guard;
use self::lanes::Lanes;
use self::process::Launcher;
pub use self::worker::work;
use crate::source::Limits;

/// A socket that is listening, and not yet answering.
pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    guard: Guard,
}

impl Server {
    /// Listens on a host's name or address. Port 0 is any free one.
    pub fn bind(host: &str, port: u16) -> io::Result<Server> {
        let listener = TcpListener::bind((host.trim_matches(['[', ']']), port))?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        Ok(Server { listener, address, guard: Guard::new(host, address.ip()) })
    }

    /// Whether other machines can reach it.
    pub fn is_public(&self) -> bool {
        !self.address.ip().is_loopback()
    }

    /// Where a browser on this machine finds the page.
    pub fn url(&self) -> String {
        let mut address = self.address;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        format!("http://{address}/")
    }

    /// Answers until the process ends, giving each question these limits.
    pub fn run(self, limits: &Limits) -> io::Result<()> {
        let router = routes::router(self.guard, Lanes::new(Launcher::new(limits)?));
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(Connections::new(listener, limits::silence(limits)), router).await
        })
    }
}
