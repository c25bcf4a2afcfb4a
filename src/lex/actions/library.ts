// What is known of the functions of C's and C++'s standard libraries. Those that read a file or jump
// elsewhere, such as `getc` and `longjmp`, are left out, since they can change what is scanned.

const anyOf = (patterns: string): RegExp =>
  new RegExp(`^(?:${patterns.trim().split(/\s+/).join('|')})$`);

export const PRINTS = anyOf('v?[fd]?printf f?puts f?putc putchar fwrite perror');

/** The functions that can't return a token, change the mode or read input. The last are flex's. */
export const HARMLESS = anyOf(`
  _?str(?:n?(?:cpy|cat|cmp|casecmp|icmp|dup|len)|l(?:cpy|cat)|r?chr|c?spn|str|pbrk|tok(?:_r)?|sep)
  str(?:coll|error|[fp]time|to(?:d|f|ld|u?ll?|[iu]max)) stpn?cpy mem(?:cpy|move|set|cmp|chr)
  b(?:zero|copy) is(?:alnum|alpha|ascii|blank|cntrl|x?digit|graph|lower|print|punct|space|upper)
  to(?:lower|upper|ascii) ato(?:[fi]|ll?) (?:m|c|re)alloc free v?(?:sn?|as)printf v?sscanf fflush
  assert getenv mktime time clock localtime gmtime timegm s?rand qsort bsearch alloca bcmp r?index
  wcs(?:len|n?(?:cpy|cat|cmp)|dup|tombs) mb(?:r?len|r?towc|stowcs) wc(?:r?tomb|width) tow(?:lower|upper)
  isw(?:alnum|alpha|x?digit|lower|print|punct|space|upper) hton[ls] ntoh[ls] inet_(?:addr|[ap]ton|nto[ap])
  va_(?:start|arg|end) l{0,2}abs
  (?:fabs|pow|exp2?|ldexp|frexp|log(?:2|10)?|sqrt|floor|ceil|l{0,2}round|trunc|fmod|a?(?:sin|cos|tan))[fl]?
  is(?:inf|nan) string(?:_view)? to_string sto(?:[idf]|ld|u?ll?) from_chars min max move transform
  make_(?:unique|shared|pair|tuple) yy[gs]et_(?:lineno|column|lval|lloc) yy_top_state YY_AT_BOL`);

/** The methods of C++'s strings and containers. */
export const HARMLESS_METHODS = anyOf(`
  append assign at back begin c_str clear data emplace(?:_back)? empty end erase find front insert
  length pop_back push_back replace reserve resize size str substr`);

const WRITE_TO_FIRST = anyOf(`
  st[rp][nl]?(?:cpy|cat) strtok(?:_r)? _?str(?:upr|lwr|rev) mem(?:cpy|move|set) bzero v?sn?printf
  fgets fread reverse sort fill(?:_n)? replace`);

/** Whether a function writes through the pointer that it gets as this argument, counted from 0. */
export function writesToArgument(name: string, position: number): boolean {
  if (name === 'sscanf' || name === 'transform' || name === 'copy') return position >= 2;
  return name === 'bcopy' ? position === 1 : position === 0 && WRITE_TO_FIRST.test(name);
}

/** The functions that return a pointer into their first argument. */
export const SEARCHES = anyOf('strr?chr strstr strpbrk memchr r?index');
