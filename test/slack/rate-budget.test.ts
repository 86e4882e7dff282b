import { expect, onTestFinished, test } from 'vitest';
import { HOUR } from '../../src/runtime/clock.ts';
import { RateLimitBudget } from '../../src/slack/rate-budget.ts';
import { Store } from '../../src/store/store.ts';
import { TestClock } from '../support/clock.ts';

const RATE = { name: 'posts', burst: 2, interval: 1000 };

async function emptiedBudget() {
  const store = await Store.open(':memory:');
  onTestFinished(() => store.close());
  const clock = new TestClock();
  const budgetOn = (own: TestClock) => new RateLimitBudget({ db: store.db, clock: own }, RATE);
  await budgetOn(clock).spend();
  await budgetOn(clock).spend();
  return { clock, budgetOn };
}

test.each([-HOUR, HOUR])('a clock step of %d ms neither refills a budget nor stalls it', async (step) => {
  const { clock, budgetOn } = await emptiedBudget();
  clock.step(step);
  expect(await budgetOn(clock).wait()).toBe(1000);
  clock.jump(1000);
  expect(await budgetOn(clock).wait()).toBe(0);
});

test('after a step back, another replica still counts what was spent', async () => {
  const { budgetOn } = await emptiedBudget();
  const clock = new TestClock();
  clock.step(-HOUR);
  await budgetOn(clock).spend();
  expect(await budgetOn(clock).wait()).toBe(2000);
});
