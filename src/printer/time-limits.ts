// Every time limit of printer/, in milliseconds. The rules that apply them are in the files named `*-rules.ts`.
//
// How long a job waits for a printer. The head time is how long the printer should need for what it has been sent.
//
// | The printer                                        | The job waits                            | Decided by           |
// | -------------------------------------------------- | ---------------------------------------- | -------------------- |
// | has lost its link                                  | `timeout`                                | linkDeadline         |
// | must be chosen again by a person (`needs-click`)   | WAIT_FOR_PERSON_MS                       | linkDeadline         |
// | has answered before, and is silent before the job  | `timeout`, for each link (see below)     | Synchroniser.#resync |
// | has never answered                                 | not at all: the job is `sent`            | phaseAfterSync       |
// | falls silent during the job                        | `timeout` + HEAD_TIME_FACTOR × head time | patienceFor          |
// | blocks a write, and cannot say why                 | the same, but WAIT_FOR_PERSON_MS or more | patienceFor          |
// | says that it has stopped, and goes on answering    | without limit                            | deadlineWhileStopped |
// | says that it has stopped, and then cannot be asked | WAIT_FOR_PERSON_MS + `timeout`           | deadlineWhileStopped |
//
// Except on a serial line, the link of a printer that falls silent before a job is closed and opened again after a few
// seconds, in case only the link has died (`StreamSession.#reopenIfDead`). The job then waits for `timeout` on the new
// link. With a `timeout` above SILENT_LINK_MS that can happen once more (SESSIONS_PER_TASK in connection.ts).
//
// One query waits for its reply for REPLY_MS, which belongs to the languages and is in languages/protocol.ts. The
// times that decide whether a label has printed are in languages/labels/confirmation.ts. The sessions in
// network/ and bridge/ apply `timeout` to their own requests.

/**
 * The default of the `timeout` option. It covers a printer's restart and a quick replug, and a cashier still learns of
 * a dead printer while the customer is there.
 */
export const DEFAULT_TIMEOUT_MS = 15_000;

/**
 * How long a job waits when a person may have to act, and the printer cannot show that it is still there. Ten minutes
 * are enough to fetch and load a roll. A shorter wait would fail a job that is only paused for paper.
 */
export const WAIT_FOR_PERSON_MS = 600_000;

/** A head may take this many times as long as its profile says, since it slows down when it is hot or the print is dark. */
export const HEAD_TIME_FACTOR = 3;

// Opening and closing a link

/** The limit for opening a device. It is longer than the transports' own limits, because their errors say more. */
export const OPEN_MS = 20_000;

/** The limit for closing a device. One that takes longer is abandoned, so that it cannot hold up the next link. */
export const CLOSE_MS = 12_000;

/** The pause before each attempt to reconnect. It doubles from `first`, so a quick replug is noticed quickly. */
export const RECONNECT_PAUSE_MS = { first: 100, longest: 1000 };

/**
 * A printer that is known to answer may say nothing at all on a new link. That link is closed and opened again after
 * this long. It is not closed sooner, since a network printer may be serving another connection first.
 */
export const SILENT_LINK_MS = 30_000;

// Reading the status

/** The pause between status polls of an idle printer. */
export const IDLE_POLL_MS = {
  /** The printer reports changes by itself, so the poll only shows that it is still there. */
  withAutoStatus: 3000,
  /** The poll is the only way to see an open cover, or a printer that has come back. */
  usual: 1000,
  /** The printer has never answered, and probably never will. */
  unheard: 2000,
};

/**
 * A printer that has been silent on a socket for `after` is polled, and connected to, less and less often. Any byte on
 * port 9100 blocks an Epson with Secure Printing for about four minutes. A job still tries the printer at once.
 */
export const SOCKET_BACKOFF_MS = { after: 60_000, longest: 3_600_000 };

/** The pause between status polls while a job waits, and the longest sleep between two looks at a deadline. */
export const JOB_POLL_MS = 250;

/** The printer counts as having finished its replies after this long without a byte. It covers a Bluetooth interval. */
export const QUIET_MS = 60;

/** A job starts only if the printer has answered this recently. It is above `QUIET_MS`, so a visible tab asks only once. */
export const FRESH_REPLY_MS = 100;

/** A line with the wrong baud rate may never be quiet, so the wait for quiet ends after this many rounds. */
export const MAX_QUIET_ROUNDS = 50;

/** A write that has not ended after this long is held back by a full buffer, so a poll behind it cannot be answered. */
export const BLOCKED_WRITE_MS = 1000;

/**
 * How long the drawer or `recover()` waits behind a blocked write to a stopped printer before it fails. With a longer
 * wait, the drawer would open when nobody expects it any more.
 */
export const REAL_TIME_COMMAND_MS = 3000;

// Resynchronising

/** How long a printer has to answer the markers of the second attempt, since it may still be printing an earlier job. */
export const BUSY_PRINTER_MS = 3000;

/** A round of padding for a silent printer takes about this long at most, so that its return is noticed soon. */
export const SILENT_PADDING_MS = 700;

// Sending a job

/** How long a printer is sent nothing while it writes its flash or restarts, because it would lose those bytes. */
export const RESTART_MS = { base: 2000, perByte: 0.05 };

/**
 * A pause of a handshake line that is this long counts as a possible restart, so a picture must not make the head cause
 * one. The serial link measures the pauses, by RESTART_MS in transports/serial-link.ts. Keep the two values equal.
 */
export const HANDSHAKE_PAUSE_MS = 1000;

/**
 * A marker's reply that comes this long after the reply to a later real-time query has waited for the print head. A
 * shorter gap could be caused by the link alone.
 */
export const MARKER_DELAY_MS = 80;
