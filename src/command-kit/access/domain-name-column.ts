import { DOMAIN_KIND } from '../../inventory/kinds/administration.ts';
import type { CommandScope } from '../context.ts';

/** A column for things that know their domain only by its id. */
export async function readDomainNameColumn({ finder }: CommandScope): Promise<(item: { domainId: string }) => string> {
  const domains = await finder.all(DOMAIN_KIND);
  return ({ domainId }) => domains.find(({ id }) => id === domainId)?.name ?? domainId;
}
