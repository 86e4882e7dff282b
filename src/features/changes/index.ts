import { changeCancel } from './cancel.ts';
import { changeItems } from './items.ts';
import { changeList } from './list.ts';
import { changeShow } from './show.ts';
import { changeUnfollow } from './unfollow.ts';

export const CHANGE_COMMANDS = [changeList, changeShow, changeItems, changeCancel, changeUnfollow];
