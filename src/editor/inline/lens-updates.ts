// Tells the editor when the line on top of a checksum file has changed.
import { Timer } from '../timer';

const PROGRESS_INTERVAL_MS = 600;
const FIRST_REMINDER_MS = 1000;
const LAST_REMINDER_MS = 16_000;

/**
 * The editor asks for code lenses only after a pause in the change events, and on a busy machine it waits for a longer
 * pause. A steady stream of events would keep an old verdict on top, so they are held back until the editor has asked.
 */
export class LensUpdates {
  private isWaiting = false;
  private reminderDelay = FIRST_REMINDER_MS;
  private readonly update = new Timer(() => {
    this.isWaiting = true;
    this.notifyAndRemind(FIRST_REMINDER_MS);
  });
  /** The editor drops an update that is pending when it loses focus, and it never asks if code lenses are turned off. */
  private readonly reminder = new Timer(() => {
    this.isWaiting &&= this.reminderDelay < LAST_REMINDER_MS;
    if (this.isWaiting) this.notifyAndRemind(2 * this.reminderDelay);
    else this.notify();
  });

  constructor(private readonly notify: () => void) {}

  onChange(isProgress: boolean): void {
    if (this.isWaiting) return;
    if (isProgress) this.update.throttle(PROGRESS_INTERVAL_MS);
    else this.update.debounce(0);
  }

  /** The editor has asked for the lenses, or it shows other documents now. */
  stopWaiting(): void {
    this.isWaiting = false;
  }

  dispose(): void {
    this.update.dispose();
    this.reminder.dispose();
  }

  private notifyAndRemind(delay: number): void {
    this.notify();
    this.reminderDelay = delay;
    this.reminder.debounce(delay);
  }
}
