import { randomId } from '../runtime/ids.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { queueNewCard, queueNotice, queueThreadReply } from '../store/outbox-queue.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type AlertUpdate, type Incident, incidentsByIdentity, isCriticalAlert } from './alert.ts';
import { isCriticalAndUnanswered } from './description.ts';
import { advanceEscalationTimers, isEscalationDue } from './escalation.ts';
import { isNewTrouble, isWithinFlapLimit } from './flapping.ts';
import { ALERT_ROWS_PER_STATEMENT, loadOpenIncidents, saveIncidents } from './incidents.ts';
import { createSilenceLookup, isSilenceSpent, loadActiveSilences } from './silences.ts';
import { loadSubscriptions, matchesSubscription, type Subscription } from './subscriptions.ts';
import { describeAlertUpdates } from './thread-updates.ts';

/** More cards and replies than this, at once in one channel, are a storm. */
const MOST_WHEN_CALM = 10;
const MOST_IN_A_STORM = 5;

type Post = Tables['alert_posts'];

/**
 * Brings every channel up to date with the alerts, in the transaction that changed them. All that is ever said
 * about an alert is decided here, from stored state, so nothing is said twice whatever restarts in between.
 * A command gives `concerns`, and leaves the other alerts to the poll, which first reads their figures again.
 */
export async function announceAlerts(
  tx: Tx,
  now: number,
  happened: AlertUpdate[],
  concerns: (incident: Incident) => boolean = () => true,
): Promise<void> {
  const open = (await loadOpenIncidents(tx)).filter(concerns);
  const withNewTrouble = new Set(happened.filter(isNewTrouble).map(({ incident }) => incident.id));
  const silenceNews = (await applySilences(tx, open, now)).filter(
    ({ event, incident }) => event === 'silenced' || !withNewTrouble.has(incident.id),
  );
  const current = new Map(open.map((incident) => [incident.id, incident]));
  const news = [...happened, ...silenceNews].map((each) => ({
    ...each,
    incident: current.get(each.incident.id) ?? each.incident,
  }));

  const posts = await loadPostsOfCurrentAlerts(tx, now);
  for (const subscription of await loadSubscriptions(tx)) {
    await backgroundTimeSlicer.pauseIfDue();
    const { channel } = subscription;
    const shown = postsIn(channel, posts);
    const wanted = open.filter(({ alert }) => matchesSubscription(alert, subscription));
    const escalations = await advanceEscalationTimers(tx, wanted, shown, subscription, withNewTrouble, now);
    const unshown = wanted
      .filter(({ id, silence }) => !silence && !shown.has(id))
      .sort((a, b) => Number(isCriticalAlert(b.alert)) - Number(isCriticalAlert(a.alert)));
    const told = [...news, ...escalations].filter((each) => shown.has(each.incident.id) && isWithinFlapLimit(each));
    const storm = unshown.length + new Set(told.map(({ incident }) => incident.id)).size > MOST_WHEN_CALM;
    const room = storm ? MOST_IN_A_STORM : MOST_WHEN_CALM;
    const cards = await postCards(tx, unshown, channel, storm ? room - 1 : room, now);
    await postNews(tx, told, shown, subscription, room - cards);
  }
}

const loadPostsOfCurrentAlerts = (db: ReadOnlyDb, now: number): Promise<Post[]> =>
  db
    .selectFrom('alert_posts')
    .innerJoin('alerts', 'alerts.id', 'alert_posts.alert_id')
    .selectAll('alert_posts')
    .where((row) => row.or([row('resolved_at', 'is', null), row('resolved_at', '>=', now)]))
    .execute();

const postsIn = (channel: string, posts: Post[]): Map<string, Post> =>
  new Map(posts.filter((post) => post.channel === channel).map((post) => [post.alert_id, post]));

/** The open alerts that will have been announced again by a time, if nothing changes: by a first card, or a reply. */
export async function loadIncidentsDueForAnnouncement(
  db: ReadOnlyDb,
  open: Incident[],
  by: number,
): Promise<Incident[]> {
  if (open.length === 0) return [];
  const latest = incidentsByIdentity(open);
  const silences = (await loadActiveSilences(db, by)).filter((silence) => !isSilenceSpent(silence, latest, by));
  const silenceOn = createSilenceLookup(silences);
  const audible = open.filter(({ alert }) => !silenceOn(alert));
  const posts = await loadPostsOfCurrentAlerts(db, by);
  const due = new Set<Incident>();
  for (const subscription of await loadSubscriptions(db)) {
    await backgroundTimeSlicer.pauseIfDue();
    const shown = postsIn(subscription.channel, posts);
    for (const incident of audible.filter(({ alert }) => matchesSubscription(alert, subscription))) {
      const post = shown.get(incident.id);
      if (!post || incident.silence || (!post.escalated && isEscalationDue(post.unanswered_since, subscription, by)))
        due.add(incident);
    }
  }
  return [...due];
}

async function applySilences(tx: Tx, open: Incident[], now: number): Promise<AlertUpdate[]> {
  const silences = await loadActiveSilences(tx, now);
  const news: AlertUpdate[] = [];
  const silenceOn = createSilenceLookup(silences);
  for (const incident of open) {
    await backgroundTimeSlicer.pauseIfDue();
    const silence = silenceOn(incident.alert);
    if (silence?.until === incident.silence?.until) continue;
    incident.silence = silence && { by: silence.set_by, until: silence.until, reason: silence.reason };
    news.push({ event: silence ? 'silenced' : 'unsilenced', incident });
  }
  await saveIncidents(
    tx,
    news.map(({ incident }) => incident),
  );
  return news;
}

/** Posts a card for each alert if there is room, and otherwise one digest. Returns how many it posted. */
async function postCards(tx: Tx, incidents: Incident[], channel: string, room: number, now: number): Promise<number> {
  const digestId = incidents.length > room ? randomId(7) : null;
  const posts = incidents.map(
    (incident): Post => ({
      alert_id: incident.id,
      channel,
      digest_id: digestId,
      unanswered_since: isCriticalAndUnanswered(incident) ? now : null,
      escalated: 0,
    }),
  );
  for await (const batch of backgroundTimeSlicer.batches(posts, ALERT_ROWS_PER_STATEMENT))
    await tx.insertInto('alert_posts').values(batch).execute();
  const ids = digestId ? [digestId] : incidents.map(({ id }) => id);
  for (const id of ids) await queueNewCard(tx, `alert:${id}`, channel, 'alert');
  return ids.length;
}

async function postNews(
  tx: Tx,
  news: AlertUpdate[],
  shown: Map<string, Post>,
  subscription: Subscription,
  room: number,
): Promise<void> {
  const threads = new Map<string, AlertUpdate[]>();
  for (const each of news) {
    const cardId = shown.get(each.incident.id)?.digest_id ?? each.incident.id;
    if (!threads.get(cardId)?.push(each)) threads.set(cardId, [each]);
  }
  const { channel } = subscription;
  if (threads.size <= room) {
    for (const [cardId, told] of threads)
      await queueThreadReply(
        tx,
        `alert:${cardId}`,
        describeAlertUpdates(told, subscription, cardId === told[0]?.incident.id),
        'alert',
        channel,
      );
    return;
  }
  // Each card shows its own news, and one message stands in for all the replies.
  await queueNotice(tx, channel, describeAlertUpdates(news, subscription, false), 'alert');
}
