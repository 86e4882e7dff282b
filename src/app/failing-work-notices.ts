import type { CommandServices } from '../command-kit/services.ts';
import type { BackgroundHealth } from '../runtime/background-health.ts';
import { SECOND } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { BackgroundLoop } from '../runtime/loop.ts';
import { type Document, paragraph } from '../text/document.ts';
import { inlineCode, richText } from '../text/rich-text.ts';

const LOOK_EVERY = 30 * SECOND;

interface Sources extends Pick<CommandServices, 'access' | 'workspace' | 'clock' | 'log'> {
  health: BackgroundHealth;
  admins: string[];
  /** It must need neither the database nor the outbox, which may be what is failing. */
  sendDm(personId: string, message: Document): Promise<void>;
}

const failureNotice = (name: string): Document => ({
  title: `hidbot keeps failing at ${name}.`,
  parts: [
    paragraph(richText`It goes on trying. Its log has the cause, and ${inlineCode('hidbot doctor')} may name it too.`),
  ],
});

/** Tells the administrators once when some background work keeps failing, and once when it works again. */
export function failingWorkNotices({ health, access, workspace, admins, clock, log, sendDm }: Sources): BackgroundLoop {
  const told = new Map<string, Set<string>>();
  const sendUnlessBarred = async (personId: string, message: Document): Promise<void> => {
    const profile = await workspace.profile(personId, 'recent').catch(() => undefined);
    if (!profile?.barred) await sendDm(personId, message);
  };
  const send = (personId: string, message: Document): Promise<boolean> =>
    sendUnlessBarred(personId, message).then(
      () => true,
      (error: unknown) => {
        log.warn(`An administrator could not be told of failing work: ${errorMessage(error)}`);
        return false;
      },
    );

  return new BackgroundLoop(clock, log, async () => {
    const failing = health.failing();
    const recipients = failing.length > 0 ? await access.administratorsToTell().catch(() => admins) : [];
    for (const name of failing) {
      const people = told.get(name) ?? new Set();
      told.set(name, people);
      for (const id of recipients) if (!people.has(id) && (await send(id, failureNotice(name)))) people.add(id);
    }
    for (const [name, people] of told) {
      if (failing.includes(name)) continue;
      told.delete(name);
      const stillThere = await access.administratorsToTell().catch(() => admins);
      for (const id of stillThere.filter((each) => people.has(each)))
        await send(id, { title: `hidbot is no longer failing at ${name}.`, parts: [] });
    }
    return LOOK_EVERY;
  });
}
