package io.bitcuts.rules.syntax;

/** The port names of Cisco, Arista and /etc/services. They are fixed here, so a file means the same on every host. */
public final class Services {
    public static final Names PORTS = new Names("port name", PortRange.MAX_PORT, """
            tcpmux=1 echo=7 discard=9 systat=11 daytime=13 netstat=15 qotd=17 chargen=19 ftp-data=20 ftp=21 ssh=22
            telnet=23 smtp=mail=25 time=37 nameserver=42 whois=nicname=43 tacacs=49 domain=dns=53 tacacs-ds=65
            bootps=67 bootpc=68 tftp=69 gopher=70 finger=79 www=http=80 kerberos=88 hostname=101 pop2=109
            pop3=pop-3=110 sunrpc=portmapper=111 ident=auth=113 nntp=119 ntp=123 msrpc=epmap=135 netbios-ns=137
            netbios-dgm=138 netbios-ss=netbios-ssn=139 imap=imap2=imap4=143 snmp=161 snmptrap=snmp-trap=162
            xdmcp=177 bgp=179 irc=194 dnsix=195 ptp-event=319 ptp-general=320 ldap=389 svrloc=427 mobile-ip=434
            https=443 microsoft-ds=445 kpasswd=464 submissions=smtps=ssmtp=465 pim-auto-rp=496 isakmp=500
            exec=biff=512 login=who=513 cmd=shell=syslog=514 lpd=printer=515 talk=517 ntalk=518 rip=route=520
            ripv6=ripng=521 uucp=540 klogin=543 kshell=544 dhcpv6-client=546 dhcpv6-server=547 rtsp=554 nntps=563
            submission=587 ipp=631 ldaps=636 msdp=639 ldp=646 kerberos-adm=749 netconf-ssh=830 domain-s=853
            rsync=873 ftps-data=989 ftps=990 telnets=992 imaps=993 pop3s=995 socks=1080 openvpn=1194 ms-sql-s=1433
            ms-sql-m=1434 sqlnet=1521 l2tp=l2f=1701 pptp=1723 radius=1812 radius-acct=1813 nfs=2049
            iscsi-target=3260 mysql=3306 ms-wbt-server=3389 svn=3690 bfd=3784 bfd-echo=3785 drip=3949 mlag=4432
            non500-isakmp=ipsec-nat-t=4500 multihop-bfd=4784 vxlan=4789 sip=5060 sip-tls=5061 xmpp-client=5222
            xmpp-server=5269 mdns=5353 postgresql=5432 amqp=5672 x11=6000 redis=6379 micro-bfd=6784
            http-alt=webcache=8080 git=9418 onep-plain=15001 onep-tls=15002
            """);

    private Services() {}
}
