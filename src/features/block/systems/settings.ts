import { phraseField } from '../../../command-kit/fields/basic.ts';
import { clearable, type Field } from '../../../command-kit/fields/field.ts';
import { defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineSingleton } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { settingsApi } from '../../../hid/api/settings.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { Refusal } from '../../../text/refusal.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';

function description(label: string, hint: string): Field<string> {
  const field = phraseField({ label, hint }, 180);
  return {
    ...field,
    async read(words, scope) {
      const typed = await field.read(words, scope);
      // The guide prints the backslash as a yen sign, as Japanese code pages do.
      const barred = unique(typed.match(/[\\¥,/;:*?"<>|&%^]/g) ?? []);
      if (barred.length === 0) return typed;
      throw new Refusal(`It cannot hold any of \\ ¥ , / ; : * ? " < > | & % ^ and this has ${joinAsShortList(barred)}`);
    },
  };
}

const settings = defineSingleton(
  'settings',
  { noun: 'settings', of: SYSTEM_KIND, read: settingsApi.get },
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

export const SYSTEM_SETTINGS_COMMANDS = [
  defineShowCommand(settings, { summary: "Show a system's name, location and contact", example: '410395' }),

  defineUpdateCommand(settings, 'update', {
    summary: "Change a system's name, location or contact",
    example: '410395 --location "Hall 2 rack 14"',
    roles: ['storage', 'system'],
    risk: 'change',
    settings: {
      name: updatableSetting(
        description('Name', 'What alerts, lists and commands call the system.'),
        (now) => now.name,
      ),
      location: updatableSetting(clearable(description('Location', 'Where it stands.')), (now) => now.location),
      contact: updatableSetting(clearable(description('Contact', 'Who looks after it.')), (now) => now.contact),
    },
    plan(now, changed) {
      const next = { ...now, ...changed };
      if (!next.name) throw new Refusal('The system has no name yet, and HID needs one with any update.', 'name');
      return { write: settingsApi.update(next) };
    },
  }),
];
