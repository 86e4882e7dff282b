import type { Generated } from 'kysely';

// Times are epoch milliseconds. Flags are 0 or 1, because SQLite has no booleans. JSON is stored as text.

export interface Tables {
  links: {
    subject_id: string;
    subject_kind: 'person' | 'user group';
    subject_name: string;
    domain: string;
    group_name: string;
    linked_by: string;
    linked_at: number;
  };
  changes: {
    id: string;
    /** The Slack delivery that asked for it. Unique, so that a redelivery makes no second change. */
    origin: string;
    state: string;
    command: string;
    title: string;
    requester_id: string;
    request: string;
    status: string;
    created_at: number;
    confirmed_at: number | null;
    /** When it entered its state. */
    moved_at: number;
    /** When the runner should next look at it. */
    due_at: number | null;
  };
  change_steps: {
    change_id: string;
    position: number;
    state: string;
    job_id: string | null;
    sent_at: number | null;
    findings: string;
  };
  change_decisions: {
    change_id: string;
    person_id: string;
    person_name: string;
    verdict: 'approved' | 'rejected';
    decided_at: number;
  };
  change_resources: {
    change_id: string;
    resource: string;
  };
  resource_claims: {
    resource: string;
    change_id: string;
  };
  locks: {
    /** A volume's resource id or, for a lock that was set while HID could not be asked, its name. */
    resource: string;
    /** What the volume was called when it was locked. */
    name: string;
    reason: string;
    locked_by: string;
    /** Null for a lock that has outlived the record of its change. */
    locked_by_id: string | null;
    locked_at: number;
    /** What the volume was last seen to be like, as JSON. Null until it has been looked at. */
    volume: string | null;
  };
  /** The freezes that have begun. One that is yet to begin is a scheduled change. */
  freezes: {
    id: string;
    until: number;
    reason: string;
    set_by: string;
    /** Empty for a freeze that has outlived the record of its change. */
    set_by_id: string;
  };
  audit: {
    seq: number;
    at: number;
    event: string;
    actor_id: string;
    actor_name: string;
    channel: string;
    change_id: string;
    summary: string;
    resources: string;
    detail: string;
    hash: string;
  };
  alerts: {
    id: string;
    identity: string;
    alert: string;
    /** Its history, as JSON: who acknowledged it, its flaps, and the like. */
    course: string;
    started_at: number;
    resolved_at: number | null;
  };
  subscriptions: {
    channel: string;
    terms: string;
    owner_id: string;
    owner_name: string;
  };
  /** Which channel has been told of which alert, by a card of its own or in a digest. */
  alert_posts: {
    alert_id: string;
    channel: string;
    digest_id: string | null;
    unanswered_since: number | null;
    escalated: number;
  };
  silences: {
    scope: string;
    title: string;
    until: number;
    reason: string;
    set_by: string;
  };
  /** One row: what the alert poll remembers from one pass to the next. */
  watch: {
    id: 1;
    state: string;
  };
  pool_samples: {
    system_id: string;
    pool_id: string;
    at: number;
    used: number;
    capacity: number;
  };
  report_schedules: {
    channel: string;
    timetable: string;
    next_at: number;
    owner_id: string;
    owner_name: string;
  };
  outbox: {
    seq: Generated<number>;
    /** Sent as the message's metadata, to find it again after a lost reply. */
    tag: string;
    subject: string;
    /** Where it was meant to go. `channel` is where it went. */
    audience: string;
    channel: string;
    fallback_person: string | null;
    /** Set for a reply in a card's thread. A reply or a notice has its `document`, and a card is drawn from its subject. */
    card_seq: number | null;
    document: string | null;
    broadcast: number;
    ts: string | null;
    /** When Slack was first known to show it, and not a placeholder for it. */
    posted_at: number | null;
    revision: number;
    /** Null when Slack shows the current revision. */
    due_at: number | null;
    /** When the outbox first found it due. */
    queued_at: number | null;
    priority: number;
    attempts: number;
    /** When a post was begun whose fate is not yet known. */
    doubted_at: number | null;
    /** The failures that count towards a plainer layout and a DM. `attempts` only sets the pause. */
    failures: Generated<number>;
    last_error: string | null;
    /** Set while it waits for its channel to open. */
    held: Generated<number>;
    /** Set once it is in the DM thread about its closed channel. */
    forwarded: Generated<number>;
    /** Set once the log has said that it reached nobody. */
    reported: Generated<number>;
    /** Set for a reply that goes to the channel itself, because its thread takes none. */
    unthreaded: Generated<number>;
    /** For a copy in a DM: why the original is not enough. */
    copy_reason: 'closed' | 'shared' | 'refused' | 'failing' | null;
  };
  /** The rows of other tables that cannot be read, and of which the administrators have been told. */
  damaged_rows: {
    table_name: string;
    row_key: string;
    problem: string;
  };
  /** How many writes each system has had, for the replicas' caches. */
  touches: {
    scope: string;
    count: number;
  };
  budgets: {
    name: string;
    full_at: number;
    /** Tells a long wait from a clock that has been stepped back. */
    written_at: number;
  };
  /** One row, which every transaction locks. Its count lets a process notice another's commits. */
  gate: {
    id: 1;
    commits: number;
    probes: number;
    /** Set in a backup, until the bot has started on it and held back what was pending. */
    restored: number;
  };
  /** One row: which process does the background work, and until when. */
  lease: {
    id: 1;
    term: string;
    host: string;
    pid: number;
    until: number;
  };
  expiring: {
    key: string;
    value: string;
    expires_at: number;
  };
}
