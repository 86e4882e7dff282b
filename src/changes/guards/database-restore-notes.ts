export const DATABASE_RESTORED_NOTE =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

export const HELD_AFTER_RESTORE_NOTE = `${DATABASE_RESTORED_NOTE} Nothing will be sent unless someone presses Confirm again.`;
