/* Usage: mask_server PORT WORD...
 *
 * Sends each connection's bytes back with the words masked. It listens on the loopback address and
 * prints its port, which the system picks if PORT is 0. One scanner serves all the connections, and
 * each has a flow of about 64 bytes. A real server would queue what a slow client does not take. */
#define _POSIX_C_SOURCE 200809L

#include <hayrake.h>

#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_SOCKETS = 1000 };

static struct pollfd sockets[MOST_SOCKETS]; /* the first one listens */
static hayrake_flow *flows[MOST_SOCKETS];
static nfds_t count;

static int send_back(const void *bytes, size_t length, void *socket)
{
    return send(*(int *)socket, bytes, length, MSG_NOSIGNAL) != (ssize_t)length;
}

static int listen_on(int port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) || listen(listener, SOMAXCONN) ||
        getsockname(listener, (struct sockaddr *)&address, &size))
        return -1;
    printf("%d\n", ntohs(address.sin_port));
    return fflush(stdout) ? -1 : listener;
}

static void accept_one(const hayrake_matcher *matcher)
{
    int client = accept(sockets[0].fd, NULL, NULL);
    if (client >= 0 && count < MOST_SOCKETS && !hayrake_flow_new(matcher, &flows[count]))
        sockets[count++] = (struct pollfd){.fd = client, .events = POLLIN};
    else if (client >= 0)
        close(client);
}

static void serve(nfds_t index, hayrake_scanner *scanner)
{
    char chunk[4096];
    int *client = &sockets[index].fd;
    ssize_t length = read(*client, chunk, sizeof chunk);
    if (length > 0 && !hayrake_flow_feed(flows[index], scanner, chunk, (size_t)length, client))
        return;
    if (length == 0) /* this sends what was held back because it might have become a word */
        (void)hayrake_flow_finish(flows[index], scanner, NULL, 0, client);
    close(*client);
    hayrake_flow_free(flows[index]);
    sockets[index] = sockets[--count];
    flows[index] = flows[count];
}

int main(int argc, char **argv)
{
    hayrake_options options = {.size = sizeof options, .flags = HAYRAKE_IGNORE_CASE};
    hayrake_error error = {.message = "usage: mask_server PORT WORD..."};
    hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    if (argc < 3 ||
        hayrake_compile((const char **)argv + 2, NULL, (size_t)argc - 2, &options, &matcher,
                        &error) ||
        hayrake_scanner_new(matcher, NULL, &scanner, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    sockets[count++] = (struct pollfd){.fd = listen_on(atoi(argv[1])), .events = POLLIN};
    if (sockets[0].fd >= 0 && !hayrake_begin_mask(scanner, NULL, 0, send_back, NULL)) {
        while (poll(sockets, count, -1) > 0) {
            for (nfds_t index = count - 1; index > 0; index--)
                if (sockets[index].revents)
                    serve(index, scanner);
            if (sockets[0].revents)
                accept_one(matcher);
        }
    }
    perror("mask_server");
    return 1;
}
