//! `health`: a health check that needs nothing but this binary.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream};
use std::time::Duration;

use clap::Args;
use rom_image::message;

use super::failure::{Failure, Outcome};
use super::serve::{DEFAULT_ADDRESS, parse_address};

/// Only the status line of the answer matters.
const MAX_ANSWER_BYTES: u64 = 4096;
const TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Args)]
pub struct Health {
    /// The address that the service listens on; 0.0.0.0 and [::] mean this machine
    #[arg(long, env = "RSQRT_LISTEN", value_name = "ADDRESS", default_value = DEFAULT_ADDRESS, value_parser = parse_address)]
    listen: SocketAddr,
}

impl Health {
    pub fn run(self) -> Outcome {
        let mut address = self.listen;
        if address.ip().is_unspecified() {
            address.set_ip(if address.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        // Every failure has exit code 1, because Docker reserves 2 and takes only 1 as unhealthy.
        ask(address)
            .map_err(|error| Failure::Unmet(message!("the service at {address} is not healthy: {error}")))
    }
}

fn ask(address: SocketAddr) -> io::Result<()> {
    let mut stream = TcpStream::connect_timeout(&address, TIMEOUT)?;
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.write_all(
        format!("GET /healthz HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n").as_bytes(),
    )?;
    let mut answer = String::new();
    stream.take(MAX_ANSWER_BYTES).read_to_string(&mut answer)?;
    if answer.starts_with("HTTP/1.1 200 ") {
        return Ok(());
    }
    Err(io::Error::other(format!("it answered {:?}", answer.lines().next().unwrap_or_default())))
}
