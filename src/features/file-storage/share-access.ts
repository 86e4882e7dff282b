import { choiceField, requireMaxLength, wordField } from '../../command-kit/fields/basic.ts';
import { type Field, optional, positional } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import {
  defineCollection,
  fieldsThatChooseParents,
  type ResourceDefinition,
} from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../command-kit/resources/updates.ts';
import { ACCOUNT_TYPE_CODES, wordForCode } from '../../hid/api/file-storage/codes.ts';
import { type ShareGrant, shareAccessApi } from '../../hid/api/file-storage/share-access.ts';
import { SHARE_GRANT_KIND, SHARE_KIND } from '../../inventory/kinds/file-storage.ts';
import { table, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { isSameName, joinAsShortList } from '../../text/words.ts';
import { defineListCommandWithLookups, listResourcesOfParent, readResourcesIndexedById } from './related-resources.ts';
import { describeSharePermission, sharePermissionField } from './share-permission.ts';
import { shareResource } from './share-resource.ts';

type Entry = Pick<ShareGrant, 'name' | 'type' | 'permission'>;

const permissionOf = (entry: Entry) =>
  entry.permission === undefined ? undefined : describeSharePermission(entry.permission);

const COLUMNS = {
  Account: (entry: Entry) => entry.name,
  Type: (entry: Entry) => wordForCode(ACCOUNT_TYPE_CODES, entry.type),
  Permission: permissionOf,
};

const grants = defineCollection('share-access', SHARE_GRANT_KIND, {
  columns: COLUMNS,
  facts: (grant) => ({ Type: COLUMNS.Type(grant), Permission: permissionOf(grant) }),
  identity: (grant) => ({ 'The type': COLUMNS.Type(grant) }),
  checkWith: 'list',
});

const share = positional(resourceField(SHARE_KIND, { label: 'Share', hint: 'Its name or id.' }));

// A form's suggestions cannot be narrowed to the share that is chosen beside them, so an account is typed.
const account: Field<ShareGrant> = {
  ...resourceField(SHARE_GRANT_KIND, { label: 'Account', hint: 'A user or group that already has access.' }),
  control: { kind: 'text', placeholder: 'CORP\\engineering' },
  chosen: undefined,
};

/** Windows names hold spaces but never commas, so only commas part them. */
const accounts: Field<string[]> = {
  ...wordField(
    { label: 'Accounts', hint: 'Separated by commas.', example: 'CORP\\Domain Users' },
    'account,…',
    (typed) => {
      const names = typed
        .split(',')
        .map((name) => requireMaxLength(name.trim(), 255))
        .filter(Boolean);
      if (names.length === 0) throw new Refusal('Name at least one account.');
      return names.filter((name, index) => names.findIndex((other) => isSameName(other, name)) === index);
    },
  ),
  takes: 'phrase',
};

const oneGrant: ResourceDefinition<ShareGrant> = {
  ...grants,
  fields: { share, account: positional(account), ...fieldsThatChooseParents(SHARE_KIND) },
  async locate(scope) {
    const [grant, home] = await Promise.all([grants.locate(scope), shareResource.locate(scope)]);
    // It is claimed through its share, so that it cannot race with an add or a delete.
    const args = { ...home.args, account: [grant.name] };
    return { ...grant, args, title: `the access of ${grant.name} to ${home.title}`, resource: home.resource };
  },
};

const wholeShare = { ...shareResource, word: 'share-access', checkWith: 'list' };
const BRIEFLY = { showFacts: false };

export const SHARE_ACCESS_COMMANDS = [
  defineListCommandWithLookups(grants, {
    summary: 'List who may open an SMB share',
    example: 'engineering',
    empty: richText`Give access with ${commandToType('share-access add')}.`,
    fields: { share: optional(share), ...fieldsThatChooseParents(SHARE_KIND) },
    async columns(scope) {
      const known = await readResourcesIndexedById(SHARE_KIND, scope);
      return { Share: (grant) => known.name(grant.clusterId, grant.evsId, grant.shareId) };
    },
  }),

  defineResourceChangeCommand(
    wholeShare,
    'add',
    {
      summary: 'Give users or groups access to an SMB share',
      example: 'engineering CORP\\qa --type group --permission read',
      roles: ['storage'],
      risk: 'guarded',
      fields: {
        accounts: positional(accounts),
        type: choiceField({ label: 'Type', hint: 'What kind of account these are.' }, ACCOUNT_TYPE_CODES),
        permission: sharePermissionField,
      },
      async plan(share, { accounts, type, permission }, scope) {
        const present = await listResourcesOfParent(SHARE_GRANT_KIND, scope, ...SHARE_KIND.ids(share));
        const taken = present.find((grant) => accounts.some((name) => isSameName(name, grant.name)));
        if (taken)
          throw new Refusal(
            richText`${taken.name} already has a permission on ${share.name}. Change it with ${commandToType('share-access update')}.`,
            'accounts',
          );
        return {
          title: `Give ${joinAsShortList(accounts, 'and', 3)} access to share ${share.name}`,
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

  defineUpdateCommand(oneGrant, 'update', {
    summary: "Change an account's permission on an SMB share",
    example: 'engineering Everyone --permission none',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      permission: updatableSetting(
        sharePermissionField,
        (grant) => grant.permission,
        (value) => [describeSharePermission(value)],
      ),
    },
    plan: (grant, { permission = 0 }) => ({ write: shareAccessApi.update(grant, permission) }),
  }),

  defineResourceChangeCommand(
    wholeShare,
    'delete',
    {
      summary: 'Take users or groups off an SMB share',
      example: 'engineering Everyone',
      roles: ['storage'],
      risk: 'guarded',
      fields: { accounts: positional(accounts) },
      async plan(share, { accounts }, scope) {
        const leaving: ShareGrant[] = [];
        for (const name of accounts) leaving.push(await scope.finder.find(SHARE_GRANT_KIND, name));
        const names = leaving.map(({ name }) => name);
        const last = (await listResourcesOfParent(SHARE_GRANT_KIND, scope, ...SHARE_KIND.ids(share))).every(
          ({ name }) => names.includes(name),
        );
        return {
          title: `Take ${joinAsShortList(names, 'and', 3)} off share ${share.name}`,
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
