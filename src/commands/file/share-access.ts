import { table, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say } from '../../basics/text.ts';
import { listOf, sameWord } from '../../basics/words.ts';
import { ACCOUNT_TYPES, wordFor } from '../../hid/api/file/codes.ts';
import { type Grant, shareAccessApi } from '../../hid/api/file/share-access.ts';
import { GRANT, SHARE } from '../../inventory/file-kinds.ts';
import { type Field, optional, target } from '../fields/field.ts';
import { choice, requireLength, word } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { actOn } from '../resources/changes.ts';
import { collection, homeFlags, type Resource } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { allOn, indexOf, joinedList } from './neighbours.ts';
import { permission, permissionText } from './permission.ts';
import { shares } from './share.ts';
import { run } from './wording.ts';

type Entry = Pick<Grant, 'name' | 'type' | 'permission'>;

const permissionOf = (entry: Entry) => (entry.permission === undefined ? undefined : permissionText(entry.permission));

const COLUMNS = {
  Account: (entry: Entry) => entry.name,
  Type: (entry: Entry) => wordFor(ACCOUNT_TYPES, entry.type),
  Permission: permissionOf,
};

const grants = collection('share-access', GRANT, {
  columns: COLUMNS,
  facts: (grant) => ({ Type: COLUMNS.Type(grant), Permission: permissionOf(grant) }),
  identity: (grant) => ({ 'The type': COLUMNS.Type(grant) }),
  checkWith: 'list',
});

const share = target(reference(SHARE, { label: 'Share', hint: 'Its name or id.' }));

// A form's suggestions cannot be narrowed to the share that is chosen beside them, so an account is typed.
const account: Field<Grant> = {
  ...reference(GRANT, { label: 'Account' }),
  control: { kind: 'text', placeholder: 'CORP\\engineering' },
  chosen: undefined,
};

/** Windows names hold spaces but never commas, so only commas part them. */
const accounts: Field<string[]> = {
  ...word({ label: 'Accounts', hint: 'Separated by commas.', example: 'CORP\\Domain Users' }, 'account,…', (typed) => {
    const names = typed
      .split(',')
      .map((name) => requireLength(name.trim(), 255))
      .filter(Boolean);
    if (names.length === 0) throw new Refusal('Name at least one account.');
    return names.filter((name, index) => names.findIndex((other) => sameWord(other, name)) === index);
  }),
  takes: 'phrase',
};

const oneGrant: Resource<Grant> = {
  ...grants,
  fields: { share, account: target(account), ...homeFlags(SHARE) },
  async locate(scope) {
    const [grant, home] = await Promise.all([grants.locate(scope), shares.locate(scope)]);
    // It is claimed through its share, so that it cannot race with an add or a delete.
    const args = { ...home.args, account: [grant.name] };
    return { ...grant, args, title: `the access of ${grant.name} to ${home.title}`, resource: home.resource };
  },
};

const wholeShare = { ...shares, word: 'share-access', checkWith: 'list' };
const BRIEFLY = { showFacts: false };

export const SHARE_ACCESS_COMMANDS = [
  joinedList(grants, {
    summary: 'List who may open an SMB share',
    example: 'engineering',
    empty: say`Give access with ${run('share-access add')}.`,
    fields: { share: optional(share), ...homeFlags(SHARE) },
    async columns(scope) {
      const known = await indexOf(SHARE, scope);
      return { Share: (grant) => known.name(grant.clusterId, grant.evsId, grant.shareId) };
    },
  }),

  actOn(
    wholeShare,
    'add',
    {
      summary: 'Give users or groups access to an SMB share',
      example: 'engineering CORP\\qa --type group --permission read',
      roles: ['storage'],
      risk: 'guarded',
      fields: { accounts: target(accounts), type: choice({ label: 'Type' }, ACCOUNT_TYPES), permission },
      async plan(share, { accounts, type, permission }, scope) {
        const present = await allOn(GRANT, scope, ...SHARE.ids(share));
        const taken = present.find((grant) => accounts.some((name) => sameWord(name, grant.name)));
        if (taken)
          throw new Refusal(
            say`${taken.name} already has a permission on ${share.name}. Change it with ${run('share-access update')}.`,
            'accounts',
          );
        return {
          title: `Give ${listOf(accounts, 'and', 3)} access to share ${share.name}`,
          write: shareAccessApi.add(share, accounts, type, permission),
          parts: [
            table(
              accounts.map((name) => ({ name, type, permission })),
              COLUMNS,
            ),
          ],
        };
      },
    },
    BRIEFLY,
  ),

  updateOf(oneGrant, 'update', {
    summary: "Change an account's permission on an SMB share",
    example: 'engineering Everyone --permission none',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      permission: setting(
        permission,
        (grant) => grant.permission,
        (value) => [permissionText(value)],
      ),
    },
    plan: (grant, { permission = 0 }) => ({ write: shareAccessApi.update(grant, permission) }),
  }),

  actOn(
    wholeShare,
    'delete',
    {
      summary: 'Take users or groups off an SMB share',
      example: 'engineering Everyone',
      roles: ['storage'],
      risk: 'guarded',
      fields: { accounts: target(accounts) },
      async plan(share, { accounts }, scope) {
        const leaving: Grant[] = [];
        for (const name of accounts) leaving.push(await scope.finder.find(GRANT, name));
        const names = leaving.map(({ name }) => name);
        const last = (await allOn(GRANT, scope, ...SHARE.ids(share))).every(({ name }) => names.includes(name));
        return {
          title: `Take ${listOf(names, 'and', 3)} off share ${share.name}`,
          write: shareAccessApi.remove(share, names),
          removesAccess: true,
          parts: [table(leaving, COLUMNS), ...(last ? [warning('No account will be left on its list.')] : [])],
          basis: Object.fromEntries(
            leaving.map((grant) => [`The permission of ${grant.name}`, permissionOf(grant) ?? '']),
          ),
        };
      },
    },
    BRIEFLY,
  ),
];
