/* The console's settings, which the command changes for as long as it runs. */
#ifndef CLI_PLATFORM_CONSOLE_H
#define CLI_PLATFORM_CONSOLE_H

/* Makes the console speak UTF-8 and take escape codes. */
void cli_console_prepare(void);

/* The shell shares the console, and must get it back as it was. */
void cli_console_restore(void);

#endif
