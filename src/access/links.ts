import { z } from 'zod';
import { readRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { personSchema } from './workspace.ts';

export const linkedPersonOrGroupSchema = personSchema.extend({ kind: z.enum(['person', 'user group']) });
export type LinkedPersonOrGroup = z.infer<typeof linkedPersonOrGroupSchema>;

/** A domain is kept by name: HID could give a deleted domain's id to a new one. */
export const directoryGroupNameSchema = z.object({ domain: z.string(), name: z.string() });
export type DirectoryGroupName = z.infer<typeof directoryGroupNameSchema>;

/** Ties a Slack person or user group to a directory group or, with no group, makes them a requester. */
export const accessLinkSchema = z.object({
  subject: linkedPersonOrGroupSchema,
  group: directoryGroupNameSchema.optional(),
});
export type AccessLink = z.infer<typeof accessLinkSchema>;

export const isSameDirectoryGroup = (a: DirectoryGroupName | undefined, b: DirectoryGroupName | undefined): boolean =>
  a?.domain.toLowerCase() === b?.domain.toLowerCase() && a?.name.toLowerCase() === b?.name.toLowerCase();

const keyOf = ({ subject, group }: AccessLink) => ({
  subject_id: subject.id,
  domain: group?.domain ?? '',
  group_name: group?.name ?? '',
});

export async function loadAccessLinks(db: ReadOnlyDb): Promise<(AccessLink & { by: string; at: number })[]> {
  const rows = await db.selectFrom('links').selectAll().orderBy('subject_name').orderBy('group_name').execute();
  return readRows(rows, parseLinkRow);
}

export function parseLinkRow(row: Tables['links']): AccessLink & { by: string; at: number } {
  return {
    subject: {
      id: row.subject_id,
      kind: linkedPersonOrGroupSchema.shape.kind.parse(row.subject_kind),
      name: row.subject_name,
    },
    group: row.group_name ? { domain: row.domain, name: row.group_name } : undefined,
    by: row.linked_by,
    at: row.linked_at,
  };
}

export async function addAccessLink(tx: Tx, link: AccessLink, by: string, at: number): Promise<void> {
  const { kind, name } = link.subject;
  await tx
    .insertInto('links')
    .values({ ...keyOf(link), subject_kind: kind, subject_name: name, linked_by: by, linked_at: at })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function removeAccessLink(tx: Tx, link: AccessLink): Promise<void> {
  await tx
    .deleteFrom('links')
    .where((row) => row.and(keyOf(link)))
    .execute();
}
