//! Tells the page's own requests from those that another site has a browser make.

use std::net::IpAddr;

use axum::http::HeaderMap;
use axum::http::header::{HOST, ORIGIN};
use axum::http::uri::Authority;

pub struct Guard {
    /// The name that the server was told to listen on.
    name: String,
    is_public: bool,
}

impl Guard {
    pub fn new(name: &str, address: IpAddr) -> Guard {
        Guard { name: name.to_string(), is_public: !address.is_loopback() }
    }

    /// Whether a request has one Host, which is this server, and no Origin but that same one.
    pub fn admits(&self, headers: &HeaderMap) -> bool {
        let mut hosts = headers.get_all(HOST).iter().map(|host| host.to_str().ok());
        let (Some(Some(host)), None) = (hosts.next(), hosts.next()) else { return false };
        let own = format!("http://{host}");
        self.is_own(host)
            && headers
                .get_all(ORIGIN)
                .iter()
                .all(|origin| origin.as_bytes().eq_ignore_ascii_case(own.as_bytes()))
    }

    /// Another site can point a name of its own at this machine, but it can't take over a bare address.
    fn is_own(&self, host: &str) -> bool {
        let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else {
            return false;
        };
        let name = authority.host();
        match name.trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) => address.is_loopback() || self.is_public,
            Err(_) => {
                name.eq_ignore_ascii_case("localhost") || name.eq_ignore_ascii_case(&self.name)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(guard: &Guard, host: &str, origin: Option<&str>) -> bool {
        let headers = [(HOST, Some(host)), (ORIGIN, origin)];
        guard.admits(
            &headers
                .into_iter()
                .filter_map(|(name, value)| Some((name, value?.parse().ok()?)))
                .collect(),
        )
    }

    #[test]
    fn on_loopback_only_this_machines_names_are_admitted() {
        let guard = Guard::new("127.0.0.1", [127, 0, 0, 1].into());
        for host in ["localhost:8000", "LOCALHOST", "127.0.0.1:1", "[::1]:8000"] {
            assert!(admits(&guard, host, None), "{host}");
        }
        for host in
            ["", "other.test", "localhost.other.test", "other.test@localhost", "192.0.2.1:8000"]
        {
            assert!(!admits(&guard, host, None), "{host}");
        }
        assert!(!guard.admits(&HeaderMap::new()));
    }

    #[test]
    fn a_public_server_admits_addresses_and_its_own_name() {
        let guard = Guard::new("classroom.test", [192, 0, 2, 1].into());
        assert!(admits(&guard, "192.0.2.1:8000", Some("http://192.0.2.1:8000")));
        assert!(admits(&guard, "classroom.test:8000", None));
        assert!(!admits(&guard, "other.test:8000", None));
    }

    #[test]
    fn the_origin_must_be_the_host_with_its_port() {
        let guard = Guard::new("127.0.0.1", [127, 0, 0, 1].into());
        assert!(admits(&guard, "localhost:8000", Some("http://localhost:8000")));
        for origin in [
            "null",
            "http://localhost:8001",
            "http://other.test",
            "http://localhost:8000.other.test",
        ] {
            assert!(!admits(&guard, "localhost:8000", Some(origin)), "{origin}");
        }
    }
}
