import { Refusal } from '../../basics/refusal.ts';
import { listOf, unique } from '../../basics/words.ts';
import { settingsApi } from '../../hid/api/settings.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import { clearable, type Field } from '../fields/field.ts';
import { phrase } from '../fields/plain.ts';
import { showCommand } from '../resources/reads.ts';
import { aspect } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';

function description(label: string): Field<string> {
  const field = phrase({ label }, 180);
  return {
    ...field,
    async read(words, scope) {
      const typed = await field.read(words, scope);
      // The guide prints the backslash as a yen sign, as Japanese code pages do.
      const barred = unique(typed.match(/[\\¥,/;:*?"<>|&%^]/g) ?? []);
      if (barred.length === 0) return typed;
      throw new Refusal(`It cannot hold any of \\ ¥ , / ; : * ? " < > | & % ^ and this has ${listOf(barred)}`);
    },
  };
}

const settings = aspect(
  'settings',
  { noun: 'settings', of: SYSTEM, read: settingsApi.get },
  {
    facts: ({ name, location, contact }) => ({
      Name: name || 'none',
      Location: location || 'none',
      Contact: contact || 'none',
    }),
    identity: () => ({}),
    next: (key) => [
      { label: 'Update', line: `settings update ${key}` },
      { label: 'Clock', line: `clock show ${key}` },
      { label: 'Notifications', line: `notification show ${key}` },
      { label: 'Licences', line: `license list --system ${key}` },
    ],
  },
);

export const SETTINGS_COMMANDS = [
  showCommand(settings, { summary: "Show a system's name, location and contact", example: '410395' }),

  updateOf(settings, 'update', {
    summary: "Change a system's name, location or contact",
    example: '410395 --location "Hall 2 rack 14"',
    roles: ['storage', 'system'],
    risk: 'change',
    settings: {
      name: setting(description('Name'), (now) => now.name),
      location: setting(clearable(description('Location')), (now) => now.location),
      contact: setting(clearable(description('Contact')), (now) => now.contact),
    },
    plan(now, changed) {
      const next = { ...now, ...changed };
      if (!next.name) throw new Refusal('The system has no name yet, and HID needs one with any update.', 'name');
      return { write: settingsApi.update(next) };
    },
  }),
];
