export const MAY_HAVE_ENDED_NOTE =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

export const HELD_AFTER_RESTORE_NOTE = `${MAY_HAVE_ENDED_NOTE} Nothing will be sent unless someone presses Confirm again.`;
