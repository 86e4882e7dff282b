import { randomUUID } from 'node:crypto';
import { interactiveElementsOf } from '../block-kit/blocks.ts';
import type { HomeView } from '../block-kit/view.ts';
import { SlackApiError } from '../refusal.ts';
import type { AppActivityLog } from './activity.ts';
import { type Account, APP_ID, BOT_ID, SANDBOX_TEAM, type WorkspaceDirectory } from './directory.ts';
import { initialInputValue, viewStateOnTheWire } from './input-values.ts';

export interface PublishedHome {
  readonly id: string;
  readonly owner: Account;
  definition: HomeView;
  hash: string;
}

/** Each person's Home tab, which keeps what was last published. */
export class PublishedHomeTabs {
  readonly #directory: WorkspaceDirectory;
  readonly #activity: AppActivityLog;
  readonly #byOwner = new Map<string, PublishedHome>();

  constructor(directory: WorkspaceDirectory, activity: AppActivityLog) {
    this.#directory = directory;
    this.#activity = activity;
  }

  of(owner: Account): PublishedHome | undefined {
    return this.#byOwner.get(owner.id);
  }

  publish(owner: Account, definition: HomeView, hash?: string): PublishedHome {
    const earlier = this.of(owner);
    if (hash !== undefined && hash !== earlier?.hash) throw new SlackApiError('hash_conflict');
    const place = earlier ?? { id: this.#directory.newId('V'), owner };
    const home = Object.assign(place, { definition, hash: randomUUID() });
    this.#byOwner.set(owner.id, home);
    this.#activity.announce({ kind: 'home', person: owner });
    return home;
  }
}

export function homeOnTheWire({ id, definition, hash }: PublishedHome) {
  return {
    ...definition,
    id,
    team_id: SANDBOX_TEAM.id,
    app_id: APP_ID,
    app_installed_team_id: SANDBOX_TEAM.id,
    bot_id: BOT_ID,
    hash,
    root_view_id: id,
    previous_view_id: null,
    state: viewStateOnTheWire(interactiveElementsOf(definition.blocks), ({ element }) => initialInputValue(element)),
  };
}
