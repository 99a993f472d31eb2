//! The limits of the server that no flag changes.

use std::time::Duration;

use crate::source::Limits;

pub const MAX_REQUEST_BYTES: usize = 256 << 10;
pub const MAX_CONNECTIONS: usize = 200;

/// How many questions may be read, waiting or running at once.
pub const MAX_QUESTIONS: usize = 128;

/// How many workers run in each of the two lanes.
pub const LANE_WIDTH: usize = 8;

/// How long a worker may stay in the quick lane.
pub const QUICK: Duration = Duration::from_secs(1);

/// How long a question waits for a place in a lane.
pub const MAX_WAIT: Duration = Duration::from_secs(20);

/// How long a client may take to send a request's body.
pub const MAX_SENDING: Duration = Duration::from_secs(10);

/// How long past its time limit a worker has to stop by itself and say where it was.
pub const GRACE: Duration = Duration::from_secs(1);

/// How long after it starts a worker is ended by the server, whatever it is doing.
pub fn lifetime(limits: &Limits) -> Duration {
    limits.timeout.unwrap_or_default().saturating_add(5 * GRACE)
}

/// How long a connection may go without being sent anything: longer than any answer can take.
pub fn silence(limits: &Limits) -> Duration {
    lifetime(limits).saturating_add(MAX_SENDING + 2 * MAX_WAIT + QUICK)
}
