//! Takes over the terminal, and gives it back however the program ends.

use std::io::{self, BufWriter, Stdout};
use std::mem::{self, ManuallyDrop};
use std::{panic, process, ptr};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;

use super::state::ScreenMap;

/// Large enough for a whole frame to go out in one write, which keeps it from tearing.
const FRAME_BYTES: usize = 1 << 18;
const PANIC_EXIT_CODE: i32 = 101;

pub struct Screen {
    /// Never dropped: its destructor panics when the terminal is gone.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        let backend = CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout()));
        let mut screen = Self { terminal: ManuallyDrop::new(Terminal::new(backend)?) };
        restore_on_panic();
        screen.enter()?;
        Ok(screen)
    }

    pub fn draw(&mut self, view: impl FnOnce(&mut Buffer) -> ScreenMap) -> io::Result<ScreenMap> {
        let mut map = ScreenMap::default();
        self.terminal.draw(|frame| {
            map = view(frame.buffer_mut());
            if let Some(position) = map.cursor {
                frame.set_cursor_position(position);
            }
        })?;
        Ok(map)
    }

    /// Makes the next frame paint every cell.
    pub fn clear(&mut self) -> io::Result<()> {
        // `Terminal::clear` would ask for the cursor's position, and race with the input thread.
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Hands the terminal to the shell, and returns when the shell hands it back.
    pub fn suspend(&mut self) -> io::Result<()> {
        leave();
        // The whole process group stops, as it does outside raw mode: a shell would go on waiting
        // for a parent such as `make`.
        // SAFETY: a zeroed `sigaction` is valid and means SIG_DFL; the old one is put back as it was.
        unsafe {
            let default: libc::sigaction = mem::zeroed();
            let mut ours: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGTSTP, &default, &mut ours);
            libc::kill(0, libc::SIGTSTP);
            libc::sigaction(libc::SIGTSTP, &ours, ptr::null_mut());
        }
        self.enter()
    }

    fn enter(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, EnableMouseCapture)?;
        self.clear()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        leave();
    }
}

/// Tries every step, because the terminal may be half gone.
fn leave() {
    let mut out = io::stdout();
    let _ = execute!(out, DisableMouseCapture, DisableBracketedPaste);
    let _ = execute!(out, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

/// A panic on any thread ends the process, with its message on the normal screen.
fn restore_on_panic() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        // Held to the end, so that the event loop cannot draw over the message.
        let _output = io::stdout().lock();
        leave();
        report(info);
        process::exit(PANIC_EXIT_CODE);
    }));
}
