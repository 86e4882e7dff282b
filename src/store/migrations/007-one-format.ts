import { type Kysely, sql } from 'kysely';
import { z } from 'zod';

// These schemas describe what was stored up to format 6, and only as much of it as is converted. The rest is kept as it is.

const objectSchema = z.record(z.string(), z.unknown());
const writeSchema = z.looseObject({ path: z.string(), body: z.unknown().optional() });
const requestSchema = z.looseObject({
  command: z.string(),
  args: z.record(z.string(), z.array(z.string())),
  plan: z.looseObject({
    /** The first release wrote none. Its plans are also found in later databases, which converted them as they were read. */
    format: z.number().optional(),
    calls: z.array(z.looseObject({ write: writeSchema, clue: z.unknown() })),
    resources: z.array(z.string()),
    basis: z.record(z.string(), z.string()),
    memo: z.unknown().optional(),
  }),
});
type Request = z.infer<typeof requestSchema>;
type Write = z.infer<typeof writeSchema>;

interface ChangeRow {
  id: string;
  request: string;
  status: string;
}

/** One request can be a megabyte. */
const ROWS_AT_ONCE = 50;

/** Every change is rewritten in one form, so that nothing else need know which release stored it. */
export async function convertStoredChanges(db: Kysely<unknown>): Promise<void> {
  const places = await loadPlacesInAuditLog(db);
  for (let after = ''; ; ) {
    const { rows } = await sql<ChangeRow>`select id, request, status from changes
      where id > ${after} order by id limit ${ROWS_AT_ONCE}`.execute(db);
    for (const row of rows) await convertChange(db, row, places.get(row.id));
    const last = rows[ROWS_AT_ONCE - 1];
    if (!last) break;
    after = last.id;
  }
  await sql`delete from change_resources where resource = 'the freeze'`.execute(db);
  await markCommandsInText(db);
}

/** Commands were stored as code that began with /hid. Inside a JSON string its quotes are escaped, so no label can match. */
async function markCommandsInText(db: Kysely<unknown>): Promise<void> {
  const [before, after] = ['{"code":"/hid ', '{"command":"'];
  for (const [table, name] of [
    ['changes', 'request'],
    ['changes', 'status'],
    ['outbox', 'document'],
  ] as const) {
    const column = sql.ref(name);
    await sql`update ${sql.table(table)} set ${column} = replace(${column}, ${before}, ${after})
      where ${column} like ${`%${before}%`}`.execute(db);
  }
}

/** Undefined for a damaged value, which is left as it is for the bot to set aside. */
function parseJson<T>(schema: z.ZodType<T>, json: string): T | undefined {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

async function convertChange(db: Kysely<unknown>, row: ChangeRow, place: PlaceInAuditLog | undefined): Promise<void> {
  const status = parseJson(objectSchema, row.status);
  if (status && status.plannedSeq === undefined)
    await sql`update changes set status = ${JSON.stringify({ ...place, ...status })} where id = ${row.id}`.execute(db);

  const stored = parseJson(requestSchema, row.request);
  if (!stored) return;
  const request = stored.plan.format === undefined ? fromFirstRelease(stored) : stored;
  const { format: _format, ...plan } = request.plan;
  const calls = plan.calls.map(({ clue, ...call }) => ({ ...call, jobHint: clue }));
  const json = JSON.stringify({ ...request, plan: { ...plan, calls } });
  await sql`update changes set request = ${json} where id = ${row.id}`.execute(db);
  // The runner ends it, and not this migration: a backup is marked as restored only after it has been migrated, and until
  // then nobody can tell the requester that nothing was sent.
  if (request.plan.outdated)
    await sql`update changes set due_at = 0 where id = ${row.id} and state in ('awaiting approval', 'ready')`.execute(
      db,
    );
}

interface PlaceInAuditLog {
  plannedSeq?: number;
  endedSeq?: number;
}

/** The first release did not note, in a change, how long the audit log was when it was planned and when it ended. */
async function loadPlacesInAuditLog(db: Kysely<unknown>): Promise<Map<string, PlaceInAuditLog>> {
  const { rows } = await sql<{ seq: number; change_id: string; event: string }>`select seq, change_id, event from audit
    where event in ('planned', 'succeeded', 'partly succeeded', 'failed', 'outcome unknown') order by seq`.execute(db);
  const places = new Map<string, PlaceInAuditLog>();
  for (const { seq, change_id, event } of rows) {
    const place = places.get(change_id) ?? {};
    if (event === 'planned') place.plannedSeq = seq - 1;
    // A change that was checked again, and was still unknown, had done nothing new.
    else if (event !== 'outcome unknown' || place.endedSeq === undefined) place.endedSeq = seq;
    places.set(change_id, place);
  }
  return places;
}

/** The last checks of these compare something that the first release did not look at, such as who else uses a volume. */
const COMMANDS_THAT_LACK_FACTS = new Set([
  ...['attach', 'detach', 'expand', 'rename', 'delete'].map((verb) => `volume ${verb}`),
  ...['create', 'expand', 'allow'].map((verb) => `file-pool ${verb}`),
  'server add-wwpn',
  'drive allow',
  'evs enable',
  'filesystem mount',
  'share create',
  'export create',
]);

/** It could store a system's serial in place of a name that it had not read. Plan again would take that for another system. */
const isSerialForName = ([fact, value]: [string, string]): boolean => fact === `The name of system id:${value}`;

function fromFirstRelease(request: Request): Request {
  const { command, args, plan } = request;
  const facts = Object.entries(plan.basis);
  return {
    ...request,
    line: commandLineOf(command, args),
    plan: {
      ...plan,
      calls: plan.calls.map((call) => ({ ...call, write: correctedWrite(call.write) })),
      // It had one freeze, which each change to it claimed. Now freezes overlap.
      resources: plan.resources.filter((resource) => resource !== 'the freeze'),
      basis: {
        ...Object.fromEntries(facts.filter((fact) => !isSerialForName(fact))),
        ...(command === 'volume unlock' && usesThatALockIgnores(plan.basis)),
      },
      memo: convertedMemo(command, plan.memo),
      stages: [],
      cutsOff: [],
      outlivedLocks: [],
      warnings: [],
      takesBack: [],
      isStop: command === 'freeze on' || command === 'volume lock',
      removesAccess: command === 'share-access delete',
      outdated: COMMANDS_THAT_LACK_FACTS.has(command) || facts.some(isSerialForName),
    },
  };
}

/** A plan about locks has this fact for each volume, and it is always empty. */
const usesThatALockIgnores = (basis: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    Object.keys(basis)
      .filter((fact) => fact.startsWith('The name of volume '))
      .map((fact) => [fact.replace('The name', 'The use'), '']),
  );

/** Every argument gets its flag. There is no such line for a sheet, or for text that no quotes can hold. */
function commandLineOf(command: string, args: Record<string, string[]>): string | undefined {
  const given = Object.entries(args)
    .filter(([name, words]) => words.length > 0 && !['yes', 'dryRun', 'at'].includes(name))
    .map(([name, words]) => ({ name, value: words.join() }));
  if (given.some(({ name, value }) => name === 'file' || /[\n\t]|".*'|'.*"/.test(value))) return undefined;
  const flags = given.map(({ name, value }) => {
    const flag = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    if (value === 'true') return `${flag}=true`;
    const quote = /^[^\s"'`-][^\s"'`]*$/.test(value) ? '' : value.includes('"') ? "'" : '"';
    return `${flag} ${quote}${value}${quote}`;
  });
  return [command, ...flags].join(' ');
}

/** It stored a clock's time in milliseconds, a pool's type under two keys, and some RAID levels with a space. */
function correctedWrite(write: Write): Write {
  const body = objectSchema.safeParse(write.body).data;
  if (!body) return write;
  if (write.path.endsWith('/settings/date-time') && typeof body.time === 'number')
    return { ...write, body: { ...body, time: Math.round(body.time / 1000) } };
  if (/\/storage-pools\/[^/]+$/.test(write.path)) {
    const { type, ...rest } = body;
    return { ...write, body: { ...rest, poolType: type } };
  }
  const unspaced = (key: string, value: unknown): unknown =>
    key === 'raidLevel' && typeof value === 'string' ? value.replaceAll(' ', '') : value;
  return { ...write, body: JSON.parse(JSON.stringify(body, unspaced)) };
}

function convertedMemo(command: string, memo: unknown): unknown {
  switch (command) {
    // It attached on only one system.
    case 'volume attach':
      return [memo];
    // It recorded no paths, so there is nothing to attach again.
    case 'volume detach':
      return { volumes: [], zonesRemoved: false };
    case 'volume create':
      return { ...objectSchema.safeParse(memo).data, serverNames: [] };
    case 'volume lock':
      return (
        z
          .array(objectSchema)
          .safeParse(memo)
          .data?.map((lock) => ({ ...lock, volume: null })) ?? memo
      );
    case 'server create':
      return { name: memo, attached: [] };
    default:
      return memo;
  }
}
