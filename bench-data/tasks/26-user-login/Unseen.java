// Target
class RemoteUserProxy { int port; static void login(int attempts) { } }
// Target
class User { void logout() { } void login() { } }
class GuestUser { boolean login; void logout() { } }
class Browser { void login() { } }
