import { mayReadEverything } from '../../access/permissions.ts';
import { describeFreeze, loadFreezesEndingAfter } from '../../changes/guards/freezes.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { securityApi } from '../../hid/api/security.ts';
import { systemApi } from '../../hid/api/systems.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import { factList, warning } from '../../text/document.ts';
import { countWithNoun, joinAsShortList } from '../../text/words.ts';

export const statusCommand = defineReadCommand({
  name: 'status',
  summary: "Check the bot's connection to HID",
  openToRequesters: true,
  live: true,
  fields: {},
  async read(_values, { hid, reader, clock, permissions, store: { db } }) {
    const account = await reader.read(securityApi.account()).catch(catchHidFailure);
    const systems =
      account instanceof Error ? account : await reader.list(systemApi.list(), 'system').catch(catchHidFailure);
    const product = account instanceof Error ? account : await hid.productName().catch(catchHidFailure);
    const cutOff = systems instanceof Error ? [] : systems.filter(({ accessible }) => !accessible).map(({ id }) => id);
    const [changes, alerts, unsent] = await Promise.all([
      db
        .selectFrom('changes')
        .select('state')
        .where('state', 'in', ['awaiting approval', 'ready', 'submitting', 'running'])
        .execute(),
      db.selectFrom('alerts').select('id').where('resolved_at', 'is', null).execute(),
      db.selectFrom('outbox').select('seq').where('due_at', 'is not', null).execute(),
    ]);
    const freezes = await loadFreezesEndingAfter(db, clock.now());
    const showsAccount = mayReadEverything(permissions);
    const awaiting = changes.filter(({ state }) => state === 'awaiting approval').length;
    return {
      title: systems instanceof Error ? 'HID is not answering' : 'HID is answering',
      parts: [
        ...freezes.toReversed().map((freeze) => warning(describeFreeze(freeze, clock.now()))),
        factList({
          HID: showsAccount ? hid.url : undefined,
          Server: product instanceof Error ? undefined : product,
          Problem: systems instanceof Error ? systems.message : undefined,
          'Signed in as': account instanceof Error || !showsAccount ? undefined : account,
          Systems:
            systems instanceof Error ? undefined : `${systems.length - cutOff.length} of ${systems.length} accessible`,
          'Not accessible': joinAsShortList(cutOff),
          Changes: `${changes.length - awaiting} under way, ${awaiting} awaiting approval`,
          Freeze: freezes.length === 0 ? 'none' : undefined,
          Alerts: `${alerts.length} firing`,
          'Waiting for Slack': unsent.length > 0 ? countWithNoun(unsent.length, 'message') : undefined,
        }),
      ],
    };
  },
});
