//! The server behind `landkiln view`, and the galaxy file. Not part of the stable API.

mod answer;
mod api;
mod assets;
mod command;
mod draft;
mod editor;
mod galaxy;
mod guard;
mod halve;
mod http;
mod kiln;
mod lock;
mod pyramid;
mod shown;
mod sketch;
mod source;
mod things;
mod world_routes;

use std::net::{Ipv4Addr, SocketAddr, TcpListener};

use crate::error::{Error, Result};
use api::App;
pub use api::Options;
pub use galaxy::{Galaxy, Planet};
use lock::lock;
pub use source::InputMap;

/// A server that has its port, and has checked what it was asked to show.
pub struct Viewer {
    listener: TcpListener,
    address: SocketAddr,
    app: App,
}

impl Viewer {
    /// Opens the subject and takes the port. No GPU is opened until a preview is asked for.
    pub fn open(options: Options) -> Result<Self> {
        Self::open_on(options, None)
    }

    /// The same, with a map for the editor's landscapes to be baked on.
    pub fn open_on(options: Options, map: Option<InputMap>) -> Result<Self> {
        // Here a damaged file is the input, not something that went wrong on the way.
        let as_input = |error| if let Error::Damaged(message) = error { Error::Input(message) } else { error };
        let (app, port) = (App::open(options, map).map_err(as_input)?, options.port);
        let taken = |cause| Error::Input(format!("cannot listen on port {port}: {cause}. Choose another with --port"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(taken)?;
        Ok(Self { address: listener.local_addr().map_err(taken)?, listener, app })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://{}/", self.address)
    }

    /// Serves until the process ends.
    pub fn serve(self) -> Result<()> {
        let address = self.address;
        http::serve(self.listener, self.app).map_err(|cause| Error::Input(format!("cannot serve {address}: {cause}")))
    }
}
