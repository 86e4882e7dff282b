import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../src/dispatch/catalogue.ts';

test('each command is in the file that its words name', async () => {
  for (const { name } of ALL_COMMANDS) {
    const [resource, verb] = name.split(' ');
    const file = [`${resource}/${verb}`, resource]
      .map((path) => new URL(`../../src/commands/${path}.ts`, import.meta.url))
      .find((url) => existsSync(url));
    const declared = Object.values<{ name: string }>(await import((file ?? expect.unreachable(name)).pathname)).flat();
    expect(declared.map((command) => command.name)).toContain(name);
  }
});
