import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../src/dispatch/catalogue.ts';

const FEATURES = new URL('../../src/features/', import.meta.url);

test('each command is declared in a file or a folder that is named for its resource', async () => {
  const files = readdirSync(FEATURES, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.ts'));
  const declaredIn = new Map<string, string>();
  for (const path of files.filter((each) => !each.endsWith('index.ts')))
    for (const declared of Object.values<{ name?: string; fields?: object }>(
      await import(new URL(path, FEATURES).pathname),
    ).flat())
      if (declared?.name && declared.fields) declaredIn.set(declared.name, path);

  const misplaced = ALL_COMMANDS.filter(({ name }) => !declaredIn.get(name)?.includes(name.split(' ')[0] ?? name));
  expect(misplaced.map(({ name }) => name)).toEqual([]);
});
