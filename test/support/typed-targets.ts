import fc from 'fast-check';

// Lines with --yes, each built together with what it names exactly, so that the bot's parser has no say in the answer.

export interface Words {
  text: string;
  /** As "volume 17" and "server 3". */
  names: string[];
}

const SYSTEM = '410395';
const VOLUMES = { vmfs_prod1: 0, vmfs_prod2: 1, ora_redo1: 12, ora_old: 16, ora_tmp1: 17, ora_tmp2: 18, ora_tmp3: 19 };
const SERVERS = { 'db-1': 1, 'db-2': 2, 'db-3': 3, 'app-1': 10 };

const nothing = (text: string): Words => ({ text, names: [] });
const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });
const hex = (id: number) => id.toString(16).padStart(2, '0').toUpperCase();

function spelled(kind: string, things: Record<string, number>, spellings: (name: string, id: number) => string[][]) {
  const words = Object.entries(things).map(([name, id]) => {
    const [exact, markedUp, loose] = spellings(name, id);
    const naming = (text: string): Words => ({ text, names: [`${kind} ${id}`] });
    return { exact: exact.map(naming), other: [...markedUp.map(naming), ...loose.map(nothing)] };
  });
  return fc.oneof(
    often(3, fc.constantFrom(...words.flatMap(({ exact }) => exact))),
    often(1, fc.constantFrom(...words.flatMap(({ other }) => other))),
  );
}

/** Bold, italics and strikethrough, as they arrive in a message. Their author meant the one name. */
const markedUp = (name: string) => [`*${name}*`, `_${name}_`, `~${name}~`];
const byName = (name: string) => [name, name.toUpperCase(), `\`${name}\``, `"${name}"`];
const patterns = (name: string) => [`${name}*`, `${name.slice(0, -1)}?`, `${name.slice(0, -1)}*`, name.slice(0, -1)];

const volume = spelled('volume', VOLUMES, (name, id) => [
  [...byName(name), `00:00:${hex(id)}`, `0x${hex(id)}`, `${SYSTEM}:${id}`],
  markedUp(name),
  [...patterns(name), `${name}..3`, `00:00:${hex(id)}-00:00:${hex(id + 1)}`],
]);

const server = spelled('server', SERVERS, (name, id) => [
  [...byName(name), `id:${id}`],
  markedUp(name),
  [...patterns(name), `${name}..3`, `${name}.dr.other.example`, `203.0.113.${20 + id}`, `10000090FA53${20 + id}00`],
]);

const number = fc.integer({ min: 1, max: 6 });

/** A bare number is an id only where the whole list is of bare numbers. */
function listOf(kind: string, word: fc.Arbitrary<Words>): fc.Arbitrary<Words> {
  const ids = number.map((id) => ({ text: String(id), names: [`${kind} ${id}`] }));
  const members = fc.oneof(
    often(8, fc.array(word, { minLength: 1, maxLength: 2 })),
    often(1, fc.array(ids, { minLength: 1, maxLength: 2 })),
    often(
      1,
      fc
        .tuple(word, fc.array(number, { minLength: 1, maxLength: 2 }))
        .map(([first, rest]) => [first, ...rest.map(String).map(nothing)]),
    ),
  );
  return fc.tuple(members, fc.constantFrom(',', ', ', ' ', ';')).map(([words, separator]) => ({
    text: words.map(({ text }) => text).join(separator),
    names: words.flatMap(({ names }) => names),
  }));
}

const volumes = listOf('volume', volume);
const servers = listOf('server', server);
const leftOver = fc
  .oneof(often(6, fc.constant('')), often(1, fc.constantFrom('6', '2 3', 'ora_tmp3', 'vmfs_prod3')))
  .map(nothing);
const oneOf = (...texts: string[]) => fc.constantFrom(...texts).map(nothing);

const line = (...parts: (string | fc.Arbitrary<Words>)[]): fc.Arbitrary<Words> =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? oneOf(part) : part))).map((words) => ({
    text: words.flatMap(({ text }) => text || []).join(' '),
    names: words.flatMap(({ names }) => names),
  }));

const ON_SYSTEM = `--system ${SYSTEM}`;

export const lineWithYes = fc.oneof(
  often(
    3,
    line(
      oneOf('volume expand', 'grow', 'lun resize'),
      volumes,
      oneOf('--size +1G', '+1G', 'by 1G'),
      leftOver,
      ON_SYSTEM,
      '--yes',
    ),
  ),
  often(
    3,
    line(
      oneOf('volume attach', 'map', 'present volume'),
      volumes,
      oneOf('--to', 'to'),
      servers,
      oneOf('', '--lun 70', 'lun 70'),
      ON_SYSTEM,
      leftOver,
      '--yes',
    ),
  ),
  often(1, line('volume attach', volumes, '--to', server, '--lun 70', leftOver, ON_SYSTEM, '--yes')),
  often(1, line(oneOf('volume attach --to', 'map to'), server, '--like', server, '--yes')),
  often(1, line(oneOf('volume detach --all --from', 'unmap all luns from'), server, '--yes')),
  often(1, line(oneOf('volume delete', 'rm volume'), volumes, ON_SYSTEM, '--yes', leftOver)),
  often(1, line('volume rename', volume, 'renamed', ON_SYSTEM, '--yes')),
  often(2, line(oneOf('server update', 'edit host'), server, '--description edited --yes')),
);
