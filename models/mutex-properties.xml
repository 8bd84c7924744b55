<?xml version="1.0"?>
<property-set xmlns="http://mcc.lip6.fr/">
  <property>
    <id>exclusion</id>
    <description>At most one process is busy</description>
    <formula><all-paths><globally><integer-le>
      <tokens-count><place>busy1</place><place>busy2</place></tokens-count>
      <integer-constant>1</integer-constant>
    </integer-le></globally></all-paths></formula>
  </property>
  <property>
    <id>both-leave</id>
    <description>Both processes can leave at once</description>
    <formula><exists-path><finally><conjunction>
      <is-fireable><transition>leave1</transition></is-fireable>
      <is-fireable><transition>leave2</transition></is-fireable>
    </conjunction></finally></exists-path></formula>
  </property>
  <property>
    <id>idle</id>
    <description>The most processes that are idle</description>
    <formula><place-bound><place>idle1</place><place>idle2</place></place-bound></formula>
  </property>
</property-set>
