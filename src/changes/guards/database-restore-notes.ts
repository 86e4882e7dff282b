export const DATABASE_RESTORED_CARD_TEXT =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

export const HELD_AFTER_RESTORE_CARD_TEXT = `${DATABASE_RESTORED_CARD_TEXT} Nothing will be sent unless someone presses Confirm again.`;
